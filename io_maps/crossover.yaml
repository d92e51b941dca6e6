format: 1
about: One module in the relay hut and one at the switch. Every output is restrictive at 0.
scan: 100ms
parameters: {T_LOCK: 30s, T_LOS: 6s, T_THROW: 10s}
layout: ../sim_plant/layouts/crossover.yaml
devices:
  # One group, so that losing either closes the gates and stops the motor. Set each module's watchdog to match.
  hut: {host: 127.0.0.1, port: 5020, timeout: 300ms, watchdog: 1s, group: interlocking}
  machine: {host: 127.0.0.1, port: 5021, timeout: 300ms, watchdog: 1s, group: interlocking}
inputs:
  Z1U, Z2U, Z3U, Z4U, Z5U, Z6U, Z7U, Z8U: {device: hut, discrete_input: 0}
  TRAIN_N, TRAIN_X, BUTTON_N, BUTTON_X, CANCEL: {device: hut, discrete_input: 8}
  KEY_AUTO, KEY_N, KEY_X: {device: machine, discrete_input: 0}
  SW1N, SW1X, SW2N, SW2X: {device: machine, discrete_input: 4}
outputs:
  HEALTH_OK, GATE_A, GATE_B: {device: hut, coil: 0}
  ALIGN_N, ALIGN_X: {device: machine, coil: 0}
scada:
  listen: 127.0.0.1:5502
  points:
    HEALTH_OK, FAULT, VANISHED, ALIGN_N, ALIGN_X, GATE_A, GATE_B: {coil: 0}
    Z1U, Z2U, Z3U, Z4U, Z5U, Z6U, Z7U, Z8U: {coil: 10}
    SW1N, SW1X, SW2N, SW2X: {coil: 20}
    # A request lapses by itself, so one that SCADA left behind cannot route a later train.
    SCADA_N, SCADA_X: {coil: 100, writable: 2min}
    RESET, SYS.ACKNOWLEDGE, ZONES_EMPTY: {coil: 110, writable: pulse}
    SYS.STATE, SYS.ALARMS: {holding_register: 0}
