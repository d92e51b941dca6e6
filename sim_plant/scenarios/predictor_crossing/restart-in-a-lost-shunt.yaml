format: 1
about: >-
  The power fails, and the train on the road has lost its shunt when it returns. The controller remembers the
  train.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [B.EZ, B.SPEED, B.TRACK_CHECK, B_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: B -4450ft, toward: B_east, speed: 60mph, length: 3000ft}
  - until: road.occupied
  - controller: kill
  - {fault: loss_of_shunt, on: T1, for: 20s}
  - wait: 1s
  - controller: start
  - {expect: B.LOST_SHUNT and gates.down, within: 1s, for: 20s}
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s}
