format: 1
about: Rules W1 to W6 and W9, on the terminals of a turnout. It drives nothing, so any logic can be held to it.

inputs:
  Z1U, Z2U, Z3U, NORMAL, CROSS, SWN, SWX, GATE_A, ALIGN_N, ALIGN_X:
  Z4U, Z5U: {default: true}
  RESET, FAULT, INHIBIT, LOCAL_N, LOCAL_X: {default: false}

parameters: {T_LOCK: 30s, T_LOS: 6s, T_THROW: 10s}

rungs:
  - {coil: TO_N, when: ALIGN_N, about: Observer. A coil has an edge even while an input is not valid}
  - {coil: TO_X, when: ALIGN_X, about: Observer}
  - {coil: STARTS, when: rose(TO_N) or rose(TO_X), about: Observer. A throw starts in this scan}
  - block: A
    type: wayside:gate_rules
    with: {GATE: GATE_A, OUTER: Z1U, INNER: Z2U, ZONE: Z3U, NORMAL: NORMAL, CROSS: CROSS, LOCAL: LOCAL_N or LOCAL_X,
           STARTS: STARTS, SWN: SWN, SWX: SWX, ALIGN_N: ALIGN_N, ALIGN_X: ALIGN_X, FAULT: FAULT,
           EXIT_N: Z4U, EXIT_X: Z5U, T_LOCK: T_LOCK, T_LOS: T_LOS}
  - {coil: A_ASKS_N, when: A.STANDS and NORMAL, about: Observer. The request at gate A is for normal}
  - {coil: A_ASKS_X, when: A.STANDS and CROSS, about: Observer. The request at gate A is for crossing}
  - block: SWITCH
    type: wayside:switch_rules
    with: {ASKED_N: A_ASKS_N or LOCAL_N, ASKED_X: A_ASKS_X or LOCAL_X,
           SWN: SWN, SWX: SWX, RESET: RESET, ALIGN_N: ALIGN_N, ALIGN_X: ALIGN_X, FAULT: FAULT, T_THROW: T_THROW}

invariants:
  - name: key-inhibits-the-switch
    holds: not (INHIBIT and STARTS)
