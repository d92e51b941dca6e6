format: 1
about: A short on the far half of the island of AA blinds it, and is out of the range of A. A warns before it has timed the next train.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m}
  - at: 91.4s
  - {fault: shunt, on: AA_coupler, value: -50m}
  - at: 160.2s
  - {train: T2, at: -2200m, toward: main_east, speed: 130km/h, length: 200m}
  - until: XB_road.occupied
measures:
  warning_time: {min: 22s}
