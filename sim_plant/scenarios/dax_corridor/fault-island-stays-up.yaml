format: 1
about: >-
  X1's island does not drop. The impedance shows the train at the feed, and starts the run-on in its place.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_gap.yaml
parameters: {SPACING: 2400ft, THROUGH: false, CLEAR_TIME: 60s}
settle: 28s
steps:
  - {fault: loss_of_shunt, on: X1_IT}
  - {train: T1, at: -3050ft, toward: east, speed: 45mph, length: 60ft, shunt: 0.06ohm}
  - until: X1_road.occupied
  - {expect: X1_IT and X1.OUTPUT3.RUN_ON and X1.LS, within: 2s}
  - until: X4_road.occupied
measures:
  warning_time: {min: 28s}
