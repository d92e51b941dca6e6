format: 1
about: The crossing's hut, with one remote I/O module. Every output is restrictive at 0.
scan: 10ms
parameters:
  STICK_TIME: 5min
layout: ../sim_plant/layouts/stick_crossing.yaml
devices:
  # Set the module's own watchdog to match: it is what lights the lamps when the controller dies.
  hut: {host: 127.0.0.1, port: 5020, unit: 1, timeout: 500ms, watchdog: 1s}
inputs:
  ET: {device: hut, discrete_input: 0}
  WT: {device: hut, discrete_input: 1}
  IT: {device: hut, discrete_input: 2}
  GATES_UP: {device: hut, discrete_input: 3}
  GATES_DOWN: {device: hut, discrete_input: 4}
  LAMP_L_LIT: {device: hut, discrete_input: 6}
  LAMP_R_LIT: {device: hut, discrete_input: 7}
  BELL_HEARD: {device: hut, discrete_input: 8}
  MAINS_ON: {device: hut, discrete_input: 9}
  BATTERY_OK: {device: hut, discrete_input: 10}
  TEST: {device: hut, discrete_input: 11}
outputs:
  XR: {device: hut, coil: 0}
  LAMP_L_OFF: {device: hut, coil: 1}
  LAMP_R_OFF: {device: hut, coil: 2}
  BELL_OFF: {device: hut, coil: 3}
  GATES_RAISE: {device: hut, coil: 4}
  HEALTH_OK: {device: hut, coil: 5}
record:
  crossings:
    ROAD: {relay: XR, island: IT, least: 20s}
scada:
  listen: 127.0.0.1:5502
  points:
    XR: {coil: 0}
    ET: {coil: 1}
    WT: {coil: 2}
    IT: {coil: 3}
    GATES_UP: {coil: 4}
    GATES_DOWN: {coil: 5}
    HEALTH_OK: {coil: 6}
    STICKS.EASTBOUND: {coil: 7}
    STICKS.WESTBOUND: {coil: 8}
    TEST: {coil: 20}
    ROAD_SIDE.LAMP_OUT: {coil: 21}
    ROAD_SIDE.BELL_SILENT: {coil: 22}
    ROAD_SIDE.GATES_FAILED: {coil: 23}
    POWER.MAINS_LOST: {coil: 24}
    POWER.BATTERY_LOW: {coil: 25}
    SYS.ACKNOWLEDGE: {coil: 100, writable: pulse}
    SYS.STATE: {holding_register: 0}
    SYS.ALARMS: {holding_register: 1}
    SYS.SCANS: {holding_register: 2, as: uint32, wrap: true}
    SYS.CHECKSUM: {holding_register: 4, as: uint32}
