format: 1
about: >-
  At Norwich Road in 2019 a train was hidden for longer than the loss-of-shunt timer. Here one that vanishes while
  it is coming keeps its warning, even through a restart.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 920m, toward: west, speed: 60km/h}
  - {reach: T1, at: 500m}
  - {fault: loss_of_shunt, on: T1}
  - wait: 12s
  - controller: restart
  - until: road.occupied
  - expect: not XR and DETECTOR.TRAIN_LOST and not HEALTH_OK
  - {expect: XR and gates.up and not lights.on, within: 90s}
