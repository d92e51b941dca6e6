format: 1
about: The crossing's hut, with one remote I/O module. Every output is restrictive at 0.
scan: 100ms
layout: ../sim_plant/layouts/predictor_crossing.yaml
devices:
  hut: {host: 127.0.0.1, port: 5020, unit: 1, timeout: 500ms, watchdog: 1s}
inputs:
  # Side by side, so that both parts of a sample come in one request.
  A_RE, A_IM, B_RE, B_IM: {device: hut, input_register: 0, as: float32, safe: 0}
  A_IT, B_IT, GATES_UP, GATES_DOWN: {device: hut, discrete_input: 0}
  LAMP_L_LIT, LAMP_R_LIT, BELL_HEARD, MAINS_ON, BATTERY_OK, TEST: {device: hut, discrete_input: 4}
outputs:
  XR, LAMP_L_OFF, LAMP_R_OFF, BELL_OFF, GATES_RAISE: {device: hut, coil: 0}
  SECOND_TRAIN_OFF, PREEMPT_OFF, HEALTH_OK: {device: hut, coil: 5}
scada:
  listen: 127.0.0.1:5502
  points:
    XR, A.RING, B.RING, A.SOUND, B.SOUND, SECOND_TRAIN_OFF, PREEMPT_OFF, HEALTH_OK: {coil: 0}
    A.SHORTED, B.SHORTED, A.LOST_SHUNT, B.LOST_SHUNT, A.ISLAND_STUCK_UP, B.ISLAND_STUCK_UP: {coil: 8}
    TEST, ROAD_SIDE.LAMP_OUT, ROAD_SIDE.BELL_SILENT, ROAD_SIDE.GATES_FAILED: {coil: 20}
    POWER.MAINS_LOST, POWER.BATTERY_LOW: {coil: 24}
    SYS.ACKNOWLEDGE, RECALIBRATE: {coil: 100, writable: pulse}
    A.EZ, A.DISTANCE, A.SPEED, A.LINE.BALLAST: {holding_register: 0, as: float32}
    B.EZ, B.DISTANCE, B.SPEED, B.LINE.BALLAST: {holding_register: 8, as: float32}
