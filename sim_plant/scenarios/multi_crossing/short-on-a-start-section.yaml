format: 1
about: A short that a train left on the island of AA blinds it. A warns as soon as it sees the next train.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m}
  - {reach: T1, at: -1050m}
  - {fault: shunt, on: A_coupler, value: -950m}
  - until: T1.gone
  - {train: T2, at: -2100m, toward: main_east, speed: 130km/h, length: 200m}
  - until: XB_road.occupied
measures:
  warning_time: {min: 21s}
