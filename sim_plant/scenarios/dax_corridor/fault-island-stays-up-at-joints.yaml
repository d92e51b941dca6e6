format: 1
about: >-
  X4's island does not drop under a long train, which hides its own head from track 1.
ladder: ../../../ladder/dax_corridor_joints.yaml
map: ../../../io_maps/dax_corridor_joints.yaml
layout: ../../layouts/dax_corridor_joints.yaml
settle: 28s
steps:
  - {fault: loss_of_shunt, on: X4_IT}
  - {train: T1, at: 6050ft, toward: west, speed: 30mph, length: 2000ft}
  - until: X1_road.occupied
measures:
  warning_time: {min: 28s}
