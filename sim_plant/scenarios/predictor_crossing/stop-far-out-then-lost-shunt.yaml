format: 1
about: >-
  A train stops near the end of the approach, where its loss is only a small step in the reading. It starts with
  no shunt, and has none until it is 16 s from the road.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.TRACK_CHECK, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4690ft, toward: A_west, speed: 20mph, shunt: 0.001ohm}
  - {stop: T1, at: A 4100ft}
  - until: T1.stopped
  - wait: 30s
  - {fault: loss_of_shunt, on: T1}
  - {drive: T1, speed: 60mph}
  - {reach: T1, at: A 1450ft}
  - repair: T1
  - until: road.occupied
measures:
  warning_time: {min: 60s}
