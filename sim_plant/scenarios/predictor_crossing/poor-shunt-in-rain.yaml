format: 1
about: >-
  Rain takes the ballast from 10 to 2 ohm in four minutes. A train with the worst shunt allowed comes in the
  middle of it.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {weather: bed, ballast: 2ohm, over: 4min}
  - {expect: XR and PREEMPT_OFF, for: 90s}
  - {train: T1, at: A 4450ft, toward: A_west, speed: 50mph, shunt: 0.06ohm}
  - until: road.occupied
  - until: not road.occupied
  - {expect: XR, within: 2s, for: 100s}
  - expect: not A.TRAIN and A.LINE.BALLAST < 2.5
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
