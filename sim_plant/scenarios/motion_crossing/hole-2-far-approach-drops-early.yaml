format: 1
about: >-
  The far approach may drop just before the island does. That is no second train, and the road is freed as
  usual.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - {reach: T1, at: 40m}
  - {fault: broken_rail, on: WT, for: 3s}
  - order: [not WT, not IT]
  - until: IT and M
  - {expect: XR, for: 30s}
