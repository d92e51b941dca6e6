format: 1
about: The map that really runs. Its times are long, so that a busy machine changes nothing.
tables: ladder.yaml
scan: 50ms
startup: 60s
watchdog: 60s
heartbeat: 1s
engine: python
parameters: {GAIN: 3}
devices:
  hut: {host: 127.0.0.1, port: 50001, unit: 1, timeout: 20s, watchdog: 30s, profile: profile.yaml}
inputs:
  Z$ZONES: {device: hut, discrete_input: 0}
  DOOR: {device: hut, input_register: 0, bit: 3, invert: true}
  LEVEL: {device: hut, ref: 30002, as: int16, scale: 0.25, offset: -1, min: -1, max: 10, safe: 0}
  FLOW: {device: hut, input_register: 2, as: float32, words: low-first, safe: 0}
  WAVE: {device: hut, input_register: 11, as: int16, burst: 16, counter: 10}
outputs:
  A_LIT: [{device: hut, coil: 0}, {device: hut, holding_register: 4, bit: 2}]
  B_LIT, HORN, SYS.RUNNING, QUIET: {device: hut, coil: 1}
  TRAINS: {device: hut, holding_register: 0, as: uint32, wrap: true}
  VOLUME: {device: hut, holding_register: 2, as: float32, about: Litres}
  TELEGRAM: {device: hut, holding_register: 20, telegrams: telegrams.yaml}
scada:
  listen: 127.0.0.1:50002
  unit: 7
  connections: 8
  idle: 10min
  write_from: [127.0.0.0/8]
  points:
    A_LIT, B_LIT, HIGH, LATCH.Q: {coil: 0}
    RESET: {coil: 8, writable: pulse}
    CALL: {coil: 9, writable: 10min}
    SYS.ACKNOWLEDGE: {coil: 10, writable: pulse}
    Z1, Z2, DOOR, SYS.hut.HEALTHY: {discrete_input: 0}
    SETPOINT: {holding_register: 0, scale: 0.01, writable: retain, min: 0.5, max: 3, safe: 2}
    MODE: {holding_register: 1, as: int16, writable: hold}
    TRAINS: {holding_register: 2, as: int32, words: low-first}
    PEAK: {holding_register: 4, as: float64}
    DWELL: {holding_register: 9, scale: 0.1}
    SYS.STATE: {input_register: 0}
    SYS.CHECKSUM: {input_register: 1, as: uint32}
    SYS.ALARMS, SYS.UNACKNOWLEDGED, SYS.FORCES: {input_register: 3}
record:
  size: 10MB
  crossings:
    ROAD: {relay: B_LIT, island: Z1, least: 23s}
forces: {longest: 1h, signals: [HORN, Z2]}
panel: {listen: '127.0.0.1:50003', token: {env: PANEL_TOKEN}, hosts: []}
mqtt:
  host: 127.0.0.1
  port: 50004
  group: line
  node: hut
  payload: json
  signals: [PEAK, DWELL]
  every: 100ms
  keepalive: 60s
