format: 1
about: >-
  A slow train calls for preemption as a fast one leaves. Were the road opened, a new queue would form, and the
  signal, still preempted, would not start to clear it.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.SOON, B.SOON, B_COULD_COME, RESTORED, PREEMPT_OFF, XR, gates.up, road.occupied]
steps:
  - {train: T2, at: B 4450ft, toward: B_west, speed: 15mph}
  - {reach: T2, at: B 2600ft}
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph}
  - until: road.occupied
  - until: A.XR and B_COULD_COME and not B.SOON
  - {expect: lights.on and not gates.up, for: 40s}
  - until: road.occupied
