format: 1
about: >-
  A train starts from rest and gains speed too gently for the range finder to see. Timed from its speed alone, B
  would get about 20 s.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 140km/h, acceleration: 0.17m/s2, braking: 3m/s2}
  - {stop: T1, at: 700m}
  - until: T1.stopped
  - {expect: not XB_lights.on, within: 30s}
  - {drive: T1, speed: 60km/h}
  - until: XB_road.occupied
measures:
  warning_time: {min: 24s, max: 33s}
