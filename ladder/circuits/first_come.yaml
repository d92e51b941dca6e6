format: 1
about: Settles which of two requests goes first. The earlier holds until its train enters or it is withdrawn.

inputs:
  A, B: {about: That request stands}
  A_ENTERS, B_ENTERS: {about: Its train is passing its open gate}
  TIE_TO_A: {about: A goes first if both come in one scan}

outputs: [A_FIRST]

rungs:
  - coil: A_FIRST
    about: A has the turn. A train that enters hands it over, so neither side can keep the other out.
    when: A and (not B or (IDLE and TIE_TO_A) or B_ENTERS or (A_FIRST and not A_ENTERS))

  - coil: IDLE
    about: Neither request stands. The rung above sees it a scan late.
    when: not (A or B)
    initial: true

invariants:
  - name: lone-request-has-the-turn
    holds: (A and B) or (A_FIRST xor not A)
