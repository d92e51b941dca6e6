format: 1
about: A pumping station on one remote I/O module.
scan: 100ms
time_zone: Europe/Berlin
# What operators may change besides the ladder's own setpoints, and the limits that suit this well.
setpoints:
  STOP_LEVEL: {min: 0.4m, max: 0.7m}  # above the low float
  HIGH_LEVEL: {min: 3.6m, max: 4.5m}
  STAGGER: {min: 5s, max: 1min}
  FLOAT_RUN: {min: 30s, max: 5min}
  LEVEL_GAIN: {min: 100, max: 600, unit: "%/m"}
  NIGHT_LEVEL: {min: 0.8m, max: 3.5m}
devices:
  panel: {host: 127.0.0.1, port: 5020, unit: 1, timeout: 500ms, watchdog: 2s}
inputs:
  # The module gives microamps: 4 mA is 0 m and 20 mA is 5 m. Under 3.6 mA or over 21 mA the loop has failed.
  LEVEL: {device: panel, input_register: 0, scale: 0.0003125, offset: -1.25, min: -0.125, max: 5.3125, safe: 0}
  FLOAT_DRY: {device: panel, discrete_input: 0}
  P1_READY: {device: panel, discrete_input: 1}
  P1_RUNNING: {device: panel, discrete_input: 2}
  P2_READY: {device: panel, discrete_input: 3}
  P2_RUNNING: {device: panel, discrete_input: 4}
  LOW_WATER: {device: panel, discrete_input: 5}
outputs:
  P1_RUN: {device: panel, coil: 0}
  P2_RUN: {device: panel, coil: 1}
  STATION_OK: {device: panel, coil: 2}
  SPEED: {device: panel, holding_register: 0, scale: 0.01}  # hundredths of a per cent
scada:
  listen: 127.0.0.1:5502
  points:
    P1_RUNNING: {coil: 0}
    P2_RUNNING: {coil: 1}
    P2_DUTY: {coil: 2}
    STATION_OK: {coil: 3}
    HIGH_WATER: {coil: 4}
    LEVEL_LOST: {coil: 5}
    P1.FAILED_TO_RUN: {coil: 6}
    P2.FAILED_TO_RUN: {coil: 7}
    WELL_DRY: {coil: 8}
    NIGHT.ON: {coil: 9}
    RESET: {coil: 100, writable: pulse}
    SYS.ACKNOWLEDGE: {coil: 101, writable: pulse}
    HOLD_LEVEL: {coil: 102, writable: retain}
    USE_TARIFF: {coil: 103, writable: retain}
    SYS.RESET: {coil: 104, writable: pulse}
    LEVEL: {holding_register: 0, as: int16, scale: 0.001}
    P1.RUN_TIME: {holding_register: 2, as: uint32, scale: 36}  # hundredths of an hour
    P2.RUN_TIME: {holding_register: 4, as: uint32, scale: 36}
    P1.STARTS: {holding_register: 6, as: uint32}
    P2.STARTS: {holding_register: 8, as: uint32}
    SPEED: {holding_register: 10, scale: 0.01}
    START_AT: {holding_register: 11, scale: 0.001}
    START_LEVEL: {holding_register: 100, scale: 0.001, writable: retain}
