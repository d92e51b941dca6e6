format: 1
about: >-
  The controller is dead while a train comes in, and starts with it where no feed sees it. The crossings ahead
  stay closed.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_gap.yaml
parameters: {SPACING: 2400ft, THROUGH: false, CLEAR_TIME: 60s}
settle: 28s
steps:
  - controller: kill
  - {train: T1, at: 10250ft, toward: west, speed: 60mph, length: 300ft}
  - {reach: T1, at: 3750ft}
  - controller: start
  - until: X1_road.occupied
measures:
  warning_time: {min: 28s}
violations: gate_delay  # the outputs drop together
