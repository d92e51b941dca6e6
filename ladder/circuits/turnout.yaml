format: 1
about: One facing switch behind one gate. The gate is a train's permission to enter the switch zone.

inputs:
  Z1U, Z2U: {about: The outer and the inner approach. Up while clear}
  Z3U: {about: The switch zone. Up while clear}
  NORMAL, CROSS: {about: That route is requested at gate A. Both at once count as none}
  SWN, SWX: {about: "The switch is detected and locked normal, or crossing"}
  RESET: {about: Its rising edge clears FAULT}
  INHIBIT: {default: false, about: No throw may start. Trains may still pass as the switch lies}
  LOCAL_N: {default: false, about: The maintainer closes the gates and calls the switch normal}
  LOCAL_X: {default: false, about: The maintainer closes the gates and calls it to crossing}
  Z4U, Z5U: {default: true, about: "The exit of the normal route, and of the crossing one. Up while clear"}

outputs: [GATE_A, ALIGN_N, ALIGN_X, FAULT]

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
  - {coil: APPROACH, when: not (Z1U and Z2U), release: T_LOS, about: A train approaches gate A. It rides out a loss of shunt}
  - {coil: LOCAL, when: LOCAL_N or LOCAL_X, about: The maintainer has the switch}
  - {coil: NREQ, when: APPROACH and NORMAL and not (CROSS or LOCAL), about: The train at gate A asks for normal}
  - {coil: XREQ, when: APPROACH and CROSS and not (NORMAL or LOCAL), about: The train at gate A asks to cross}

  - coil: GPC_A
    about: Gate A is properly closed. No train that saw it open can still reach the switch.
    when: not GATE_A and (Z2P or held(not GATE_A, T_LOCK))

  - block: SWITCH
    type: wayside:switch
    with:
      CALL_N: NREQ or LOCAL_N
      CALL_X: XREQ or LOCAL_X
      FREE: GPC_A and Z3P and not INHIBIT
      SWN: SWN
      SWX: SWX
      RESET: RESET
      T_THROW: T_THROW
      T_STROKE: T_STROKE

  - {coil: ALIGN_N, when: SWITCH.ALIGN_N, about: Drives the switch to normal}
  - {coil: ALIGN_X, when: SWITCH.ALIGN_X, about: Drives the switch to crossing}
  - {coil: FAULT, when: SWITCH.FAULT, about: The switch needs a maintainer}

  - coil: LATCH_A
    about: The route is lined. It has no stick of its own, so it falls with the request or the detection.
    when: (NREQ and SWITCH.LIES_N) or (XREQ and SWITCH.LIES_X)

  - {coil: EXIT_A, when: (SWN and Z4P) or (SWX and Z5P), about: The track to which gate A leads is proved clear}
  - {coil: GATE_A, when: LATCH_A and Z3P and EXIT_A, about: The train may enter}

  - block: RULES
    type: wayside:turnout_rules
    with: {Z1U: Z1U, Z2U: Z2U, Z3U: Z3U, NORMAL: NORMAL, CROSS: CROSS, SWN: SWN, SWX: SWX, RESET: RESET,
           INHIBIT: INHIBIT, LOCAL_N: LOCAL_N, LOCAL_X: LOCAL_X,
           GATE_A: GATE_A, ALIGN_N: ALIGN_N, ALIGN_X: ALIGN_X, FAULT: FAULT,
           Z4U: Z4U, Z5U: Z5U, T_LOCK: T_LOCK, T_LOS: T_LOS, T_THROW: T_THROW}
