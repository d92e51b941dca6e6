format: 1
about: >-
  A train at 10 mph starts to gain speed just before its warning is due. GAIN has started the warning early
  enough.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.TRACK_CHECK, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 50mph, acceleration: 0.5mph/s}
  - {reach: T1, at: A 3200ft}
  - {drive: T1, speed: 10mph}
  - {reach: T1, at: A 590ft}
  - {drive: T1, speed: 60mph}
  - until: road.occupied
measures:
  warning_time: {min: 20s, max: 25s}
