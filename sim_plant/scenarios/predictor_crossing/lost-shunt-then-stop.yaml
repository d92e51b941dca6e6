format: 1
about: A train loses its shunt for good, stops unseen, and comes on minutes later. It is still waited for.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [B.EZ, B.SPEED, B.TRACK_CHECK, B_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: B -4450ft, toward: B_east, speed: 50mph}
  - {stop: T1, at: B -1100ft}
  - wait: 10s
  - {fault: loss_of_shunt, on: T1}
  - wait: 3min
  - {drive: T1, speed: 60mph}
  - until: road.occupied
  - until: not road.occupied
