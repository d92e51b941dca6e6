format: 1
about: >-
  A long train begins to gain speed once its head is past X4. X1 sees the head, and starts the crossings ahead
  of it.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 15mph, length: 2000ft, acceleration: 0.5mph/s}
  - until: X4.ISL
  - {drive: T1, speed: 60mph}
  - {expect: not X1.INNER_DAX1 and X4.DAX2, within: 15s}
  - until: X1_road.occupied
measures:
  warning_time: {min: 20s}
