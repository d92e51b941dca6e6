format: 1
about: What any logic must do with a gate ahead of a switch, as seen from its terminals. It drives nothing.

inputs:
  OUTER, INNER: {about: The approach zones. Up while clear}
  ZONE: {about: The switch zone behind the gate. Up while clear}
  EXIT_N, EXIT_X: {default: true, about: The zone into which each route leads. Up while clear}
  NORMAL, CROSS: {about: The route requested at this gate}
  LOCAL: {about: The maintainer has the switch}
  STARTS: {about: A throw starts in this scan}
  GATE, SWN, SWX, ALIGN_N, ALIGN_X, FAULT:

outputs: [STANDS, PROVED]

parameters:
  T_LOCK: 30s
  T_LOS: 6s

rungs:
  - {coil: TRAIN, when: not (OUTER and INNER), release: T_LOS, about: Observer. A train approaches}
  - {coil: STANDS, when: TRAIN and (NORMAL xor CROSS) and not LOCAL, about: Observer. It has one request}
  - {coil: OPEN, when: GATE, about: Observer. Gives the gate a past that a restart clears}
  - {coil: PROVED, when: ZONE, pickup: T_LOS, about: Observer. The switch zone is proved clear}

invariants:
  - name: W2-open-only-while-requested
    holds: STANDS or not GATE
  - name: W2-time-lock
    holds: not STARTS or (not GATE and (held(INNER, T_LOS) or held(not GATE, T_LOCK)))
  - name: W2-closes-before-a-throw
    about: The gate is told to close at least a scan before the motor is told to start.
    holds: not (STARTS and previous(OPEN))
  - name: W3-fault-closes-the-gate
    holds: not (FAULT and GATE)
  - name: W4-open-only-in-correspondence
    holds: not GATE or ((SWN xor SWX) and select(SWN, NORMAL, CROSS) and not (ALIGN_N or ALIGN_X))
  - name: W5-zone-is-proved-clear
    holds: PROVED or not (GATE or STARTS)
  - name: W9-exit-is-proved-clear
    holds: not GATE or select(SWX, held(EXIT_X, T_LOS), held(EXIT_N, T_LOS))
