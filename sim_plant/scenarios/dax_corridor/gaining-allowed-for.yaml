format: 1
about: >-
  What GAIN costs. A train that stays at 15 mph closes the far crossings of a long corridor minutes early.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_gap.yaml
parameters: {SPACING: 2400ft, THROUGH: false, CLEAR_TIME: 60s, GAIN: 0.5}
settle: 28s
steps:
  - {train: T1, at: 10250ft, toward: west, speed: 15mph, length: 300ft, acceleration: 0.5mph/s}
  - until: X1_road.occupied
measures:
  warning_time.X1_road: {min: 200s, max: 260s}
