format: 1
about: >-
  A second train comes while the sticks of the first are set. X1 has not announced it, so it gets every DAX.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - {reach: T1, at: -300ft}
  - {train: T2, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - {expect: X4.LS and X4.RING and not X4.DAX1, within: 15s}
  - until: T1.gone
  - until: X1_road.occupied
measures:
  warning_time.X3_road.T2: {min: 28s}
