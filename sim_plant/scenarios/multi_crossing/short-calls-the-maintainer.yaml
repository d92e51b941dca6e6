format: 1
about: A short that passes for a standing train raises an alarm after STAND_TIME, which ends with its repair.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
parameters: {STAND_TIME: 1min}
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m}
  - {reach: T1, at: 1900m}
  - {fault: shunt, on: BB_coupler, value: 700m}
  - {expect: BB.STANDING.LONG_STAND and field.ALARM_CODE == 1049, after: 1min, within: 130s}
  - repair: BB_coupler
  - {expect: ALARM_CODE == 0, within: 5s}
