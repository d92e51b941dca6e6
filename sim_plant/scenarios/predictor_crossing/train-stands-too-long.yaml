format: 1
about: >-
  A train stands for longer than STAND_TIME, and might be a short. The warning lasts until the train is seen to
  leave beyond where it stood.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
parameters: {STAND_TIME: 1min}
settle: 28s
show: [A.EZ, A.SPEED, A.TRACK_CHECK, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 50mph}
  - {stop: T1, at: A 1100ft}
  - until: T1.stopped
  - {expect: XR, within: 25s}
  - {expect: A.SHORTED and not XR, after: 25s, within: 60s}
  - {drive: T1, speed: 60mph}
  - {reach: T1, at: A -1200ft}
  - expect: not XR
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 20s}
