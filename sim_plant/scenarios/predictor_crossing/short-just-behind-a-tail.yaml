format: 1
about: >-
  A short arises just behind a departing tail. The step back in the reading is too small to be a new shunt, and
  must not pass for a train that has turned round.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 40s
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph, length: 300ft}
  - {reach: T1, at: A -540ft}
  - {fault: test_shunt, on: A_feed, value: -150ft}
  - until: T1.gone
  - {train: T2, at: A -4450ft, toward: A_east, speed: 60mph}
  - until: road.occupied
  - expect: not HEALTH_OK
