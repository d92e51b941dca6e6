format: 1
about: >-
  X4's receiver is stuck on the outer side, and a poor shunt hides the inner side as the island clears. The
  train has not backed off.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_short.yaml
parameters: {SPACING: 1500ft, THROUGH: false, CLEAR_TIME: 30s}
settle: 28s
steps:
  - {train: T1, at: 7550ft, toward: west, speed: 30mph, length: 300ft, shunt: 0.06ohm}
  - until: X4.ISL
  - {fault: high_stuck_on, on: X4_receiver}
  - until: X2_road.occupied
  - expect: X4.RECEIVER_STUCK
measures:
  warning_time: {min: 28s}
