format: 1
about: Asks the generator for one burst after another, each with a fresh code, and says when to read the meters.

inputs:
  ANSWERED: {about: Every meter has given a burst since it was last asked}

outputs: [TAKE, ASK, CODE]

parameters:
  INTERVAL: {value: 100ms, min: 10ms, max: 1min, about: The least time from one burst to the next}
  TIMEOUT: {value: 300ms, min: 10ms, max: 1min, about: How long the meters have to answer}

rungs:
  - coil: TAKE
    about: For one scan, the answers are all in or their time is up.
    when: WAITING and (ANSWERED or held(WAITING, TIMEOUT))

  - coil: ASK
    about: For one scan, the next burst is due.
    when: first_scan() or (not WAITING and held(not ASK, INTERVAL))

  - coil: WAITING
    about: From asking until the answers are taken.
    when: ASK or (WAITING and not TAKE)

  - register: CODE
    about: Counts from 1 to 65535 and round again. Each new value starts a burst.
    type: int
    value: select(CODE >= 1 and CODE < 65535, CODE + 1, 1)
    when: ASK
