format: 1
about: With STAND_OFF and START_GAIN set for such trains, the worst start at 1 m/s2 gets its warning.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
parameters: {STAND_OFF: 400m, START_GAIN: 1m/s/s}
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m, acceleration: 1m/s2, braking: 1.2m/s2}
  - {stop: T1, at: 710m}
  - until: T1.stopped
  - {expect: XB_gates.up, within: 45s}
  - {drive: T1, speed: 130km/h}
  - until: XA_road.occupied
measures:
  warning_time: {min: 21s}
