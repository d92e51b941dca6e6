format: 1
about: >-
  X4's feed is dead while a train passes, and comes back with the train out of its sight. The crossings ahead
  stay closed.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_gap.yaml
parameters: {SPACING: 2400ft, THROUGH: false, CLEAR_TIME: 60s}
settle: 28s
steps:
  - {fault: dead, on: X4_feed}
  - {train: T1, at: 10250ft, toward: west, speed: 60mph, length: 300ft}
  - {reach: T1, at: 3850ft}
  - repair: X4_feed
  - until: X1_road.occupied
measures:
  warning_time: {min: 28s}
