format: 1
about: >-
  Dark lamps warn nobody. The first warning finds them, and the alarm stays until they are mended and it is
  acknowledged.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: dark, on: lights}
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - until: not XR
  - {expect: ROAD_SIDE.LAMP_OUT and not HEALTH_OK, within: 3.1s}
  - until: T1.gone
  - repair: lights
  - {expect: not HEALTH_OK, for: 1min}
  - request: {SYS.ACKNOWLEDGE: true}
  - {expect: HEALTH_OK, within: 1s}
violations: [warning_time, gate_delay, unwarned_time, unlit_gate_time]
