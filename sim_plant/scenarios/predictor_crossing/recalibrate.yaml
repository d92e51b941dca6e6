format: 1
about: >-
  A test shunt near the end of the approach is taken for the termination at a recalibration.
  Its removal warns, until the next, with the track empty.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {fault: test_shunt, on: A_feed, value: 4000ft}
  - request: {RECALIBRATE: true}
  - {expect: not XR, within: 0.3s}
  - {expect: XR and not A.TRAIN, after: 19s, within: 21s, for: 2s}
  - repair: A_feed
  - {expect: not XR and A.BAD_READING, within: 0.5s, for: 20s}
  - request: {RECALIBRATE: true}
  - {expect: XR, after: 19s, within: 21s}
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
