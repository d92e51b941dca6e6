format: 1
about: A fast train and a slow one each get 30 s of warning.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.TRAIN, B.TRAIN, PREEMPT_OFF, junction.track_clear, XR, gates.down, road.occupied, gates.up]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph,
     about: A train at 60 mph. The traffic signal is preempted first and the warning starts half a mile out.}
  - {train: T2, at: B -4450ft, toward: B_east, speed: 25mph, length: 200ft}
  - order: [not PREEMPT_OFF, not XR, gates.down, road.occupied]
  - until: XR
  - until: road.occupied
    about: A train at 25 mph came on to the other track with it. The road is open until that one is as near in time.
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
