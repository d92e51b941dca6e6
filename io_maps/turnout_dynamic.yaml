format: 1
about: The turnout with dynamic outputs, so that the modules of its gate and its switch need no watchdog.
like: turnout.yaml
layout: ../sim_plant/layouts/turnout_dynamic.yaml
devices:
  hut: {host: 127.0.0.1, port: 5020, timeout: 300ms, group: interlocking}
  machine: {host: 127.0.0.1, port: 5021, timeout: 300ms, group: interlocking}
  # HEALTH_OK moves nothing and is a steady level, so only a watchdog drops it when the controller dies.
  alarm: {host: 127.0.0.1, port: 5022, timeout: 300ms, watchdog: 1s, group: interlocking}
inputs:
  Z1U, Z2U, Z3U, Z4U, Z5U, GATE_A_UP: {device: hut, discrete_input: 0}
  TRAIN_N, TRAIN_X, BUTTON_N, BUTTON_X, CANCEL: {device: hut, discrete_input: 8}
  KEY_AUTO, KEY_N, KEY_X: {device: machine, discrete_input: 0}
  SWN, SWX, ALIGN_N_UP, ALIGN_X_UP: {device: machine, discrete_input: 4}
outputs:
  GATE_A: {device: hut, coil: 1, dynamic: true, drop_away: 750ms}
  ALIGN_N, ALIGN_X: {device: machine, coil: 0, dynamic: true, drop_away: 750ms}
  HEALTH_OK: {device: alarm, coil: 0}
scada:
  listen: 127.0.0.1:5502
  points:
    HEALTH_OK, TURNOUT.FAULT, TURNOUT.VANISHED, ALIGN_N, ALIGN_X, GATE_A: {coil: 0}
    Z1U, Z2U, Z3U, Z4U, Z5U: {coil: 10}
    SWN, SWX: {coil: 20}
    GATE_A_CHECK.FAILED, ALIGN_N_CHECK.FAILED, ALIGN_X_CHECK.FAILED: {coil: 30}
    SCADA_N, SCADA_X: {coil: 100, writable: 2min}
    RESET, SYS.ACKNOWLEDGE, ZONES_EMPTY: {coil: 110, writable: pulse}
    SYS.STATE, SYS.ALARMS: {holding_register: 0}
