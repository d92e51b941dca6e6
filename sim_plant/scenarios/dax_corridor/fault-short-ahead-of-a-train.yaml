format: 1
about: >-
  A short appears inside X4 as a train comes, and makes it seem half as fast. A shunt from nowhere drops every
  DAX at once.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - {reach: T1, at: 3920ft}
  - {fault: test_shunt, on: X4_feed, value: -1500ft}
  - until: X1_road.occupied
measures:
  warning_time: {min: 28s}
