format: 1
about: >-
  A train crosses the road with its head and backs away. No circuit is blamed, and the road is freed after
  LOST_TIME.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 620m, toward: west, speed: 60km/h}
  - {stop: T1, at: -40m}
  - until: T1.stopped
  - {drive: T1, speed: 60km/h, toward: east}
  - until: ET
  - {expect: XR, after: 95s, within: 97s}
always: not STICKS.APPROACH_BLIND
violations: needless_time
