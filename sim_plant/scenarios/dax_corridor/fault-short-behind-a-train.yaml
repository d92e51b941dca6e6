format: 1
about: >-
  A short appears outside X4 while a train is between the ends, and reads as that train stopping. Once the train
  has left by X1, it cannot be the train.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - until: X4.ISL
  - {fault: test_shunt, on: X4_feed, value: 500ft}
  - until: T1.gone
  - expect: X4.TRACK.SHORTED
  - {train: T2, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - until: X1_road.occupied
measures:
  warning_time: {min: 28s}
