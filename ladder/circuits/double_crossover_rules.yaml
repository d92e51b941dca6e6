format: 1
about: Rules W1 to W9, on the terminals of a double crossover. It drives nothing.

inputs:
  Z1U, Z2U, Z3U, Z6U, Z7U, Z8U, NORMAL, CROSS, NORMAL_B, CROSS_B, SWN, SWX, GATE_A, GATE_B, ALIGN_N, ALIGN_X:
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
    with: {GATE: GATE_B, OUTER: Z6U, INNER: Z7U, ZONE: Z8U, NORMAL: NORMAL_B, CROSS: CROSS_B, LOCAL: LOCAL_N or LOCAL_X,
           STARTS: STARTS, SWN: SWN, SWX: SWX, ALIGN_N: ALIGN_N, ALIGN_X: ALIGN_X, FAULT: FAULT,
           EXIT_N: Z5U, EXIT_X: Z4U, T_LOCK: T_LOCK, T_LOS: T_LOS}
  - {coil: A_ASKS_N, when: A.STANDS and NORMAL, about: Observer. The request at gate A is for normal}
  - {coil: A_ASKS_X, when: A.STANDS and CROSS, about: Observer. The request at gate A is for crossing}
  - {coil: B_ASKS_N, when: B.STANDS and NORMAL_B, about: Observer. The request at gate B is for normal}
  - {coil: B_ASKS_X, when: B.STANDS and CROSS_B, about: Observer. The request at gate B is for crossing}
  - block: SWITCH
    type: wayside:switch_rules
    with: {ASKED_N: A_ASKS_N or B_ASKS_N or LOCAL_N, ASKED_X: A_ASKS_X or B_ASKS_X or LOCAL_X,
           SWN: SWN, SWX: SWX, RESET: RESET, ALIGN_N: ALIGN_N, ALIGN_X: ALIGN_X, FAULT: FAULT, T_THROW: T_THROW}
  - {coil: A_CROSSING, when: GATE_A and SWX, about: Observer. Gate A is open for crossing}
  - {coil: B_CROSSING, when: GATE_B and SWX, about: Observer. Gate B is open for crossing}
  - coil: A_EARLIER
    about: Observer. A's request has stood unchanged since before B's, and A has not entered.
    when: >-
      Z3U and ((A_ASKS_N and previous(A_ASKS_N)) or (A_ASKS_X and previous(A_ASKS_X)))
      and (A_EARLIER or not (B_ASKS_N or B_ASKS_X))
  - coil: B_EARLIER
    about: Observer. The same for B.
    when: >-
      Z8U and ((B_ASKS_N and previous(B_ASKS_N)) or (B_ASKS_X and previous(B_ASKS_X)))
      and (B_EARLIER or not (A_ASKS_N or A_ASKS_X))

invariants:
  - name: W7-no-conflicting-gates
    holds: not (GATE_A and GATE_B) or (SWN and NORMAL and NORMAL_B)
  - name: W7-earlier-request-holds-the-switch
    holds: >-
      not (A_EARLIER and (B_CROSSING or select(CROSS, GATE_B or rose(TO_N), rose(TO_X))))
      and not (B_EARLIER and (A_CROSSING or select(CROSS_B, GATE_A or rose(TO_N), rose(TO_X))))
  - name: W2-time-lock-guards-the-diamond
    holds: >-
      (not rose(A_CROSSING) or held(Z7U, T_LOS) or held(not GATE_B, T_LOCK))
      and (not rose(B_CROSSING) or held(Z2U, T_LOS) or held(not GATE_A, T_LOCK))
  - name: W8-both-zones-are-proved-clear
    holds: not (STARTS or A_CROSSING or B_CROSSING) or (A.PROVED and B.PROVED)
  - name: key-inhibits-the-switch
    holds: not (INHIBIT and STARTS)
