format: 1
about: >-
  A train stops short, and the road is freed. It stands through a shower, and its first move warns at once.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 40mph}
  - {stop: T1, at: A 700ft}
  - order: [not XR, T1.stopped]
  - {expect: XR, after: 10s, within: 25s}
  - {weather: bed, ballast: 4ohm, over: 2min}
  - {expect: XR and A.TRAIN and A.DISTANCE > 650 and A.DISTANCE < 750, for: 150s}
  - {drive: T1, speed: 10mph}
  - {expect: not XR, within: 6s}
  - until: road.occupied
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time: {min: 40s}
