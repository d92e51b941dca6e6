format: 1
about: >-
  X1's second receiver shows nothing. The first train to pass raises the alarm.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - {fault: dead, on: X1_receiver}
  - {train: T1, at: -3050ft, toward: east, speed: 60mph, length: 300ft}
  - until: X4_road.occupied
  - expect: X1.RECEIVER_DEAD and not X1_HEALTH_OK and X4_HEALTH_OK
measures:
  warning_time: {min: 28s}
