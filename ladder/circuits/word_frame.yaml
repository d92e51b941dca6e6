format: 1
about: >-
  Steps an output register through one frame after another: step 0 for the common word, one step for each
  crossing's word, and a rest. A step ends once the register has its word and the relays have had their time.

inputs:
  LINKED: {about: The register and the contacts can be read}
  TAKEN: {about: The register holds the word that was last sent}
  FOLLOWED: {about: Every read-back contact is as that word asks}

outputs: [STEP, LOOK, ENDED, WAITING]

parameters:
  WORDS: {value: 2, min: 1, about: How many steps there are for crossings}
  FRAME: {value: 100ms, min: 10ms, about: The least time from one common word to the next}
  RELAY_TIME: {value: 20ms, min: 1ms, about: The longest that a relay may take to follow the register}

rungs:
  - {register: AGE, type: duration, value: 'select(ENDED, 0s, AGE) + dt()', about: The time in this frame}
  - {coil: WAITING, when: LINKED and not TAKEN, about: The register has yet to take its word}

  - register: WAITED
    about: How long the register has held this step's word.
    type: duration
    value: select(LOOK or not (LINKED and TAKEN), 0s, WAITED + dt())

  - coil: LOOK
    about: The step is over, and the contacts are to be judged. Up for one scan.
    when: LINKED and TAKEN and (FOLLOWED or WAITED >= RELAY_TIME) and (STEP <= WORDS or AGE >= FRAME)

  - {block: STEPPING, type: SEQUENCER, with: {NEXT: LOOK, STEPS: WORDS + 2}, about: Counts the steps}
  - {register: STEP, type: int, value: STEPPING.STEP, about: Whose word is to be sent}
  - {coil: ENDED, when: LOOK and STEP == 0, about: A frame has ended. Up for one scan}
