format: 1
about: >-
  Two tracks and a crossover, whose ends work as one switch. A train at gate A goes straight on or crosses.
  One at gate B goes straight on, and is its own request.

inputs:
  Z1U, Z2U: {about: The outer and the inner approach to gate A. Up while clear}
  Z3U: {about: The switch zone behind gate A. Up while clear}
  Z6U, Z7U: {about: The outer and the inner approach to gate B. Up while clear}
  Z8U: {about: The switch zone behind gate B. Up while clear}
  NORMAL, CROSS: {about: That route is requested at gate A. Both at once count as none}
  SWN, SWX: {about: "The switch is detected and locked normal, or crossing"}
  RESET: {about: Its rising edge clears FAULT}
  INHIBIT: {default: false, about: No throw may start. Trains may still pass as the switch lies}
  LOCAL_N: {default: false, about: The maintainer closes the gates and calls the switch normal}
  LOCAL_X: {default: false, about: The maintainer closes the gates and calls it to crossing}
  Z4U, Z5U: {default: true, about: "The exits beyond zone 3 and beyond zone 8. Up while clear"}

outputs: [GATE_A, ALIGN_N, ALIGN_X, FAULT, GATE_B]

parameters:
  T_LOCK: {value: 30s, min: 1s, max: 10min, about: Time in which a train that is refused either stops or enters}
  T_LOS: {value: 6s, min: 1s, max: 60s, about: How long a zone must read clear to be proved clear}
  T_THROW: {value: 10s, min: 1s, max: 60s, about: The longest that a throw may take}
  T_STROKE: {value: 0s, min: 0s, max: 60s, about: The least that a whole throw can take. Detection that comes sooner is false}

requires:
  - holds: T_LOS > 5s
    warning: A loss of shunt of 5 s could free the switch under a train.

rungs:
  - {coil: Z2P, when: Z2U, pickup: T_LOS, about: Zone 2 is proved clear}
  - {coil: Z3P, when: Z3U, pickup: T_LOS, about: Zone 3 is proved clear}
  - {coil: Z4P, when: Z4U, pickup: T_LOS, about: Zone 4 is proved clear}
  - {coil: Z5P, when: Z5U, pickup: T_LOS, about: Zone 5 is proved clear}
  - {coil: Z7P, when: Z7U, pickup: T_LOS, about: Zone 7 is proved clear}
  - {coil: Z8P, when: Z8U, pickup: T_LOS, about: Zone 8 is proved clear}
  - {coil: APPROACH, when: not (Z1U and Z2U), release: T_LOS, about: A train approaches gate A. It rides out a loss of shunt}
  - {coil: APPROACH_B, when: not (Z6U and Z7U), release: T_LOS, about: A train approaches gate B}
  - {coil: LOCAL, when: LOCAL_N or LOCAL_X, about: The maintainer has the switch}
  - {coil: NREQ, when: APPROACH and NORMAL and not (CROSS or LOCAL), about: The train at gate A asks for normal}
  - {coil: XREQ, when: APPROACH and CROSS and not (NORMAL or LOCAL), about: The train at gate A asks to cross}
  - {coil: BREQ, when: APPROACH_B and not LOCAL, about: The train at gate B asks for normal}

  - block: TURN
    type: wayside:first_come
    with: {A: XREQ, B: BREQ, A_ENTERS: GATE_A and not Z3U, B_ENTERS: GATE_B and not Z8U, TIE_TO_A: SWX}

  - {coil: B_TURN, when: BREQ and not TURN.A_FIRST, about: No crossing move comes before the train at gate B}

  - coil: GPC_A
    about: Gate A is properly closed. No train that saw it open can still reach the switch.
    when: not GATE_A and (Z2P or held(not GATE_A, T_LOCK))

  - coil: GPC_AB
    about: Both gates are properly closed. Their time locks run side by side.
    when: GPC_A and not GATE_B and (Z7P or held(not GATE_B, T_LOCK))

  - block: SWITCH
    type: wayside:switch
    with:
      CALL_N: NREQ or B_TURN or LOCAL_N
      CALL_X: TURN.A_FIRST or LOCAL_X
      FREE: GPC_AB and Z3P and Z8P and not INHIBIT
      SWN: SWN
      SWX: SWX
      RESET: RESET
      T_THROW: T_THROW
      T_STROKE: T_STROKE

  - {coil: ALIGN_N, when: SWITCH.ALIGN_N, about: Drives the switch to normal}
  - {coil: ALIGN_X, when: SWITCH.ALIGN_X, about: Drives the switch to crossing}
  - {coil: FAULT, when: SWITCH.FAULT, about: The switch needs a maintainer}

  - coil: LATCH_A
    about: The route from gate A is lined. A crossing move needs its turn, and the other track's zone.
    when: (NREQ and SWITCH.LIES_N) or (TURN.A_FIRST and SWITCH.LIES_X and Z8P)

  - {coil: LATCH_B, when: B_TURN and SWITCH.LIES_N, about: The route from gate B is lined}
  - {coil: EXIT_A, when: (SWN and Z4P) or (SWX and Z5P), about: The track to which gate A leads is proved clear}
  - {coil: GATE_A, when: LATCH_A and Z3P and EXIT_A, about: The train at gate A may enter}
  - {coil: GATE_B, when: LATCH_B and Z8P and Z5P, about: The train at gate B may enter}

  - block: RULES
    type: wayside:crossover_rules
    with: {Z1U: Z1U, Z2U: Z2U, Z3U: Z3U, Z6U: Z6U, Z7U: Z7U, Z8U: Z8U, NORMAL: NORMAL, CROSS: CROSS,
           SWN: SWN, SWX: SWX, RESET: RESET, INHIBIT: INHIBIT, LOCAL_N: LOCAL_N, LOCAL_X: LOCAL_X,
           GATE_A: GATE_A, GATE_B: GATE_B, ALIGN_N: ALIGN_N, ALIGN_X: ALIGN_X, FAULT: FAULT,
           Z4U: Z4U, Z5U: Z5U, T_LOCK: T_LOCK, T_LOS: T_LOS, T_THROW: T_THROW}
