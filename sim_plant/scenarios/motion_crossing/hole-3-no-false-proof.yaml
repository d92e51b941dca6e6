format: 1
about: A lost supply drops M, but does not prove a detector that cannot see this train.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {fault: aged, on: M, value: 1/s}
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - {stop: T1, at: 400m}
  - until: T1.stopped
  - {fault: dead, on: M, for: 3s}
  - {fault: broken_rail, on: WT, for: 3s}
  - {expect: not XR and not DETECTOR.MEN, for: 5min}
violations: needless_time  # road time is the price
