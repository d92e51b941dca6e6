format: 1
about: >-
  X1's island picks up under a light engine that is still on the outer side of the feed. It has not backed off,
  so the run-on goes on.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
always:
  - not X1.EXIT_CHECK
steps:
  - {train: T1, at: -3050ft, toward: east, speed: 20mph, length: 60ft}
  - until: not X1_IT
  - {fault: loss_of_shunt, on: X1_IT, for: 5s}
  - until: X4_road.occupied
measures:
  warning_time: {min: 28s}
