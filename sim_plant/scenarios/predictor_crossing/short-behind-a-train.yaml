format: 1
about: >-
  A short arises while a train covers the feed, so it reads as that train coming to rest. No train stops beyond
  this road, so the warning starts again.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.TRACK_CHECK, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph}
  - until: road.occupied
  - {fault: test_shunt, on: A_feed, value: 250ft}
  - {expect: A.SHORTED and not XR, within: 25s}
  - {train: T2, at: A 4450ft, toward: A_west, speed: 60mph}
  - {reach: T2, at: A 0ft}
