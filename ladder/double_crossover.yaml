format: 1
about: Two tracks and a scissors crossover, with each end detected. Z4 lies beyond Z3, and Z5 beyond Z8.

inputs:
  Z1U, Z2U, Z3U, Z4U, Z5U, Z6U, Z7U, Z8U: {about: Track relay. Up while clear}
  SW1N, SW1X, SW2N, SW2X, SW3N, SW3X, SW4N, SW4X: {about: "That end is detected and locked normal, or crossing"}
  SCADA_N, SCADA_X, SCADA_N_B, SCADA_X_B: {about: A request from SCADA}
  TRAIN_N, TRAIN_X, TRAIN_N_B, TRAIN_X_B: {about: A request from the train}
  BUTTON_N, BUTTON_X, CANCEL, BUTTON_N_B, BUTTON_X_B, CANCEL_B: {about: A button at the gate}
  KEY_AUTO, KEY_N, KEY_X: {about: "The maintainer's key. In none of these positions, it inhibits the switch"}
  RESET: {about: Clears the switch's fault}
  ZONES_EMPTY: {about: Someone has seen that each zone from which a train vanished is empty}

outputs: [GATE_A, GATE_B, ALIGN_N, ALIGN_X, HEALTH_OK]

parameters:
  T_LOCK: {value: 30s, about: Time in which a train that is refused either stops or enters}
  T_LOS: {value: 6s, about: How long a zone must read clear to be proved clear}
  T_THROW: {value: 10s, about: The longest that a throw may take}
  SEQUENCE_CHECK: {value: true, about: A zone from which a train vanishes is held occupied}

rungs:
  - block: SEQUENCE_2
    type: wayside:zone_sequence
    with: {ZONE: Z2U, BEYOND: Z3U, RESET: ZONES_EMPTY, ENABLED: SEQUENCE_CHECK}
  - block: SEQUENCE_3
    type: wayside:zone_sequence
    with: {ZONE: Z3U, BEYOND: Z4U and Z8U, RESET: ZONES_EMPTY, ENABLED: SEQUENCE_CHECK}
  - block: SEQUENCE_7
    type: wayside:zone_sequence
    with: {ZONE: Z7U, BEYOND: Z8U, RESET: ZONES_EMPTY, ENABLED: SEQUENCE_CHECK}
  - block: SEQUENCE_8
    type: wayside:zone_sequence
    with: {ZONE: Z8U, BEYOND: Z5U and Z3U, RESET: ZONES_EMPTY, ENABLED: SEQUENCE_CHECK}

  - block: REQUESTS
    type: wayside:requests
    with: {SCADA_N: SCADA_N, SCADA_X: SCADA_X, TRAIN_N: TRAIN_N, TRAIN_X: TRAIN_X,
           BUTTON_N: BUTTON_N, BUTTON_X: BUTTON_X, CANCEL: CANCEL, ZONE: Z3U}

  - block: REQUESTS_B
    type: wayside:requests
    with: {SCADA_N: SCADA_N_B, SCADA_X: SCADA_X_B, TRAIN_N: TRAIN_N_B, TRAIN_X: TRAIN_X_B,
           BUTTON_N: BUTTON_N_B, BUTTON_X: BUTTON_X_B, CANCEL: CANCEL_B, ZONE: Z8U}

  - coil: BRIDGED
    about: One end shows both positions, so the switch as a whole is said to.
    when: (SW1N and SW1X) or (SW2N and SW2X) or (SW3N and SW3X) or (SW4N and SW4X)

  - block: POINTS
    type: wayside:double_crossover
    with:
      Z1U: Z1U
      Z2U: SEQUENCE_2.CLEAR
      Z3U: SEQUENCE_3.CLEAR
      Z6U: Z6U
      Z7U: SEQUENCE_7.CLEAR
      Z8U: SEQUENCE_8.CLEAR
      NORMAL: REQUESTS.NORMAL
      CROSS: REQUESTS.CROSS
      NORMAL_B: REQUESTS_B.NORMAL
      CROSS_B: REQUESTS_B.CROSS
      # Every end must show the position, and none the other.
      SWN: BRIDGED or (SW1N and SW2N and SW3N and SW4N and not (SW1X or SW2X or SW3X or SW4X))
      SWX: BRIDGED or (SW1X and SW2X and SW3X and SW4X and not (SW1N or SW2N or SW3N or SW4N))
      RESET: RESET
      INHIBIT: not (KEY_AUTO or KEY_N or KEY_X)
      LOCAL_N: KEY_N
      LOCAL_X: KEY_X
      T_LOCK: T_LOCK
      T_LOS: T_LOS
      T_THROW: T_THROW

  - {coil: GATE_A, when: POINTS.GATE_A, about: The train at gate A may enter}
  - {coil: GATE_B, when: POINTS.GATE_B, about: The train at gate B may enter}
  - {coil: ALIGN_N, when: POINTS.ALIGN_N, about: Drives the switch to normal}
  - {coil: ALIGN_X, when: POINTS.ALIGN_X, about: Drives the switch to crossing}
  - {coil: FAULT, when: POINTS.FAULT, about: The switch needs a maintainer}
  - coil: VANISHED
    about: A zone reads clear and is held occupied.
    when: >-
      (Z2U and not SEQUENCE_2.CLEAR) or (Z3U and not SEQUENCE_3.CLEAR)
      or (Z7U and not SEQUENCE_7.CLEAR) or (Z8U and not SEQUENCE_8.CLEAR)
  - {coil: HEALTH_OK, when: valid(Z3U) and not (FAULT or VANISHED), about: Down calls the maintainer}

invariants:
  - name: W3-an-end-that-shows-both-is-a-fault
    holds: FAULT or not ((SW1N and SW1X) or (SW2N and SW2X) or (SW3N and SW3X) or (SW4N and SW4X))
  - name: W4-open-only-with-every-end-detected
    holds: not (GATE_A or GATE_B) or all(SW1N, SW2N, SW3N, SW4N) or all(SW1X, SW2X, SW3X, SW4X)
