format: 1
about: >-
  A short appears just behind a train that has passed X4, so the train seems to step back and stand. The next
  train must still get its warning.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - at: 41s
  - {fault: test_shunt, on: X4_feed, value: -150ft}
  - until: T1.gone
  - {train: T2, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - until: X1_road.occupied
measures:
  warning_time: {min: 28s}
