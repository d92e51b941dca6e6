format: 1
about: A train that gains 0.5 mph a second all the way. From its speed alone it would get 25 s.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4420ft, toward: A_west, speed: 10mph, acceleration: 0.5mph/s}
  - {drive: T1, speed: 90mph}
  - until: road.occupied
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
