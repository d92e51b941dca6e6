format: 1
about: >-
  A short appears just outside X1 as a train comes from inside, so the receiver shows the outer side. The short
  must not pass for that train stopping in the corridor.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - {reach: T1, at: 500ft}
  - {fault: test_shunt, on: X1_feed, value: -150ft}
  - until: T1.gone
  - {train: T2, at: -3050ft, toward: east, speed: 60mph, length: 300ft}
  - until: X4_road.occupied
measures:
  warning_time: {min: 28s}
