format: 1
about: >-
  Two tracks and two crossovers that meet in a diamond. All four ends work as one switch. Two trains may go
  straight on together, and a train that crosses has the place to itself.

inputs:
  Z1U, Z2U: {about: The outer and the inner approach to gate A. Up while clear}
  Z3U: {about: The switch zone behind gate A. Up while clear}
  Z6U, Z7U: {about: The outer and the inner approach to gate B. Up while clear}
  Z8U: {about: The switch zone behind gate B. Up while clear}
  NORMAL_B, CROSS_B: {about: That route is requested at gate B. Both at once count as none}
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
  - {coil: NREQ_B, when: APPROACH_B and NORMAL_B and not (CROSS_B or LOCAL), about: The train at gate B asks for normal}
  - {coil: XREQ_B, when: APPROACH_B and CROSS_B and not (NORMAL_B or LOCAL), about: The train at gate B asks to cross}

  - block: TURN
    about: A request that changes is a new one, and loses its place.
    type: wayside:first_come
    with:
      A: (NREQ and not previous(XREQ)) or (XREQ and not previous(NREQ))
      B: (NREQ_B and not previous(XREQ_B)) or (XREQ_B and not previous(NREQ_B))
      A_ENTERS: GATE_A and not Z3U
      B_ENTERS: GATE_B and not Z8U
      TIE_TO_A: select(SWX, XREQ, NREQ)

  - {coil: A_STRAIGHT, when: NREQ and (TURN.A_FIRST or not XREQ_B), about: A may go straight on}
  - {coil: B_STRAIGHT, when: NREQ_B and not (TURN.A_FIRST and XREQ), about: B may go straight on}
  - {coil: A_CROSSES, when: XREQ and TURN.A_FIRST, about: A has the diamond}
  - {coil: B_CROSSES, when: XREQ_B and not (TURN.A_FIRST or previous(NREQ_B)), about: B has the diamond}

  - coil: GPC_A
    about: Gate A is properly closed. No train that saw it open can still reach the switch.
    when: not GATE_A and (Z2P or held(not GATE_A, T_LOCK))

  - coil: GPC_B
    about: Gate B is properly closed.
    when: not GATE_B and (Z7P or held(not GATE_B, T_LOCK))

  - {coil: GPC_AB, when: GPC_A and GPC_B, about: Both gates are properly closed}

  - block: SWITCH
    type: wayside:switch
    with:
      CALL_N: A_STRAIGHT or B_STRAIGHT or LOCAL_N
      CALL_X: A_CROSSES or B_CROSSES or LOCAL_X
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
    about: The route from gate A is lined. No throw parts two crossing moves, so gate B's time lock must.
    when: (A_STRAIGHT and SWITCH.LIES_N) or (A_CROSSES and SWITCH.LIES_X and Z8P and (GATE_A or GPC_B))

  - coil: LATCH_B
    about: The route from gate B is lined.
    when: (B_STRAIGHT and SWITCH.LIES_N) or (B_CROSSES and SWITCH.LIES_X and Z3P and (GATE_B or GPC_A))

  - {coil: EXIT_A, when: (SWN and Z4P) or (SWX and Z5P), about: The track to which gate A leads is proved clear}
  - {coil: EXIT_B, when: (SWN and Z5P) or (SWX and Z4P), about: The same for gate B}
  - {coil: GATE_A, when: LATCH_A and Z3P and EXIT_A, about: The train at gate A may enter}
  - {coil: GATE_B, when: LATCH_B and Z8P and EXIT_B, about: The train at gate B may enter}

  - block: RULES
    type: wayside:double_crossover_rules
    with: {Z1U: Z1U, Z2U: Z2U, Z3U: Z3U, Z6U: Z6U, Z7U: Z7U, Z8U: Z8U,
           NORMAL: NORMAL, CROSS: CROSS, NORMAL_B: NORMAL_B, CROSS_B: CROSS_B,
           SWN: SWN, SWX: SWX, RESET: RESET, INHIBIT: INHIBIT, LOCAL_N: LOCAL_N, LOCAL_X: LOCAL_X,
           GATE_A: GATE_A, GATE_B: GATE_B, ALIGN_N: ALIGN_N, ALIGN_X: ALIGN_X, FAULT: FAULT,
           Z4U: Z4U, Z5U: Z5U, T_LOCK: T_LOCK, T_LOS: T_LOS, T_THROW: T_THROW}
