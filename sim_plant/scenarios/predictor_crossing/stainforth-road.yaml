format: 1
about: >-
  At Stainforth Road in 2018 a crossing opened with a wagon on it. Here only a train's tail stands on the
  island, and the warning lasts.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 40mph, length: 1000ft}
  - {stop: T1, at: A -1050ft}
  - until: T1.stopped
  - {expect: road.occupied and lights.on and gates.down, for: 3min}
  - {drive: T1, speed: 20mph}
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
