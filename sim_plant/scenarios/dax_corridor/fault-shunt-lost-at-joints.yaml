format: 1
about: >-
  A train loses its shunt on X4's island. Track 1 would rightly lose it there, but track 2 shows no train
  either.
ladder: ../../../ladder/dax_corridor_joints.yaml
map: ../../../io_maps/dax_corridor_joints.yaml
layout: ../../layouts/dax_corridor_joints.yaml
settle: 28s
steps:
  - {train: T1, at: 6050ft, toward: west, speed: 30mph, length: 600ft}
  - until: X4.ISL
  - wait: 4s
  - {fault: loss_of_shunt, on: T1, for: 5s}
  - {expect: not X4_XR, for: 10s}
  - expect: X4.LOST_AT_JOINTS
  - until: X1_road.occupied
measures:
  warning_time: {min: 28s}
