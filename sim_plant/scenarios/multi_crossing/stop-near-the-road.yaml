format: 1
about: A train stops too near B for a full warning when it starts again, so B goes on warning.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 12s
always: [ALARM_CODE == 0, not line.general]
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 140km/h, length: 200m, braking: 3m/s2}
  - {stop: T1, at: 400m}
  - until: T1.stopped
  - {expect: XB_lights.on, for: 35s}
  - {expect: XA_safety.up, within: 5s}
