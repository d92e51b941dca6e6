format: 1
about: >-
  The turnout's logic as it was published, held to the same rules as wayside:turnout. It is NOT SAFE:
  'wayside prove' shows how it breaks each of W1 to W6.

inputs: [Z1U, Z2U, Z3U, NORMAL, CROSS, SWN, SWX]
outputs: [GATE_A, ALIGN_N, ALIGN_X, FAULT]
parameters: {T_LOCK: 30s, T_LOS: 6s, T_THROW: 10s}

rungs:
  - {coil: APPROACH, when: not (Z1U and Z2U), about: A train approaches gate A}
  - {coil: NREQ, when: APPROACH and NORMAL, about: It asks for normal}
  - {coil: XREQ, when: APPROACH and CROSS, about: It asks to cross}
  - coil: LATCH_A
    about: A route was lined. Only the train resets it.
    when: Z3U and (LATCH_A or (NREQ and SWN) or (XREQ and SWX))
  - {coil: GATE_A, when: LATCH_A and (SWN or SWX), about: The train may enter}
  - coil: GPC_A
    about: Gate A is properly closed.
    when: not GATE_A and (Z2U or held(not GATE_A, T_LOCK))
  - {coil: ALIGN_N, when: NREQ and Z3U and GPC_A, about: Drives the switch to normal}
  - {coil: ALIGN_X, when: XREQ and Z3U and GPC_A, about: Drives the switch to crossing}
  - {coil: FAULT, when: false, about: The published logic knows no fault}

  - block: RULES
    type: wayside:turnout_rules
    with: {Z1U: Z1U, Z2U: Z2U, Z3U: Z3U, NORMAL: NORMAL, CROSS: CROSS, SWN: SWN, SWX: SWX,
           GATE_A: GATE_A, ALIGN_N: ALIGN_N, ALIGN_X: ALIGN_X, FAULT: FAULT,
           T_LOCK: T_LOCK, T_LOS: T_LOS, T_THROW: T_THROW}
