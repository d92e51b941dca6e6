format: 1
about: >-
  A short that a train left between the crossings reads as a standing train. The next train slows where the short
  hides it from A, and is warned for all the same.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m}
  - {reach: T1, at: 10m}
  - {fault: shunt, on: A_coupler, value: 100m}
  - until: T1.gone
  - {train: T2, at: 2400m, toward: main_west, speed: 130km/h, length: 200m}
  - {reach: T2, at: 1100m}
  - {stop: T2, at: 250m}
  - until: T2.stopped
  - wait: 40s
  - {drive: T2, speed: 130km/h}
  - until: XA_road.occupied
