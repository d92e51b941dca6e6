format: 1
about: Rules W1 to W9, on the terminals of a crossover. It drives nothing, so any logic can be held to it.

inputs:
  Z1U, Z2U, Z3U, Z6U, Z7U, Z8U, NORMAL, CROSS, SWN, SWX, GATE_A, GATE_B, ALIGN_N, ALIGN_X:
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
  - block: B
    type: wayside:gate_rules
    with: {GATE: GATE_B, OUTER: Z6U, INNER: Z7U, ZONE: Z8U, NORMAL: true, CROSS: false, LOCAL: LOCAL_N or LOCAL_X,
           STARTS: STARTS, SWN: SWN, SWX: SWX, ALIGN_N: ALIGN_N, ALIGN_X: ALIGN_X, FAULT: FAULT,
           EXIT_N: Z5U, T_LOCK: T_LOCK, T_LOS: T_LOS}
  - {coil: A_ASKS_N, when: A.STANDS and NORMAL, about: Observer. The request at gate A is for normal}
  - {coil: A_ASKS_X, when: A.STANDS and CROSS, about: Observer. The request at gate A is for crossing}
  - block: SWITCH
    type: wayside:switch_rules
    with: {ASKED_N: A_ASKS_N or B.STANDS or LOCAL_N, ASKED_X: A_ASKS_X or LOCAL_X,
           SWN: SWN, SWX: SWX, RESET: RESET, ALIGN_N: ALIGN_N, ALIGN_X: ALIGN_X, FAULT: FAULT, T_THROW: T_THROW}
  - {coil: CROSSING, when: GATE_A and (CROSS or SWX), about: Observer. Gate A is open for crossing}
  - coil: A_EARLIER
    about: Observer. A asked to cross before B came, and has not entered.
    when: A_ASKS_X and Z3U and (A_EARLIER or not B.STANDS)
  - coil: B_EARLIER
    about: Observer. B came before A asked to cross, and has not entered.
    when: B.STANDS and Z8U and (B_EARLIER or not A_ASKS_X)

invariants:
  - name: W7-no-conflicting-gates
    holds: not (CROSSING and GATE_B)
  - name: W7-earlier-request-holds-the-switch
    holds: not (A_EARLIER and (GATE_B or rose(TO_N))) and not (B_EARLIER and (CROSSING or rose(TO_X)))
  - name: W7-tie-needs-no-throw
    holds: not (rose(A_ASKS_X) and rose(B.STANDS) and (SWN or SWX) and STARTS)
  - name: W8-both-zones-are-proved-clear
    holds: not (STARTS or CROSSING) or (A.PROVED and B.PROVED)
  - name: key-inhibits-the-switch
    holds: not (INHIBIT and STARTS)
