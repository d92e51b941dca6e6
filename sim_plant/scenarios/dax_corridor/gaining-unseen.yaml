format: 1
about: >-
  A train begins to gain speed on X4's island, and X1 is too far away to see it. With GAIN set, the run-on
  allows for that.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_gap.yaml
parameters: {SPACING: 2400ft, THROUGH: false, CLEAR_TIME: 60s, GAIN: 0.5}
settle: 28s
steps:
  - {train: T1, at: 10250ft, toward: west, speed: 15mph, length: 300ft, acceleration: 0.5mph/s}
  - until: X4.ISL
  - {drive: T1, speed: 60mph}
  - until: X1_road.occupied
measures:
  warning_time: {min: 20s}
