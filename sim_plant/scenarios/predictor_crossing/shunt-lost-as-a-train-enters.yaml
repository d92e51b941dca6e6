format: 1
about: A train loses its shunt for good just inside the approach. It had shown a speed, so it is waited for.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.TRACK_CHECK, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph}
  - {reach: T1, at: A 4100ft}
  - {fault: loss_of_shunt, on: T1}
  - {expect: A.LOST_SHUNT and not XR, within: 1s}
  - until: road.occupied
  - until: not road.occupied
