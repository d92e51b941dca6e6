format: 1
about: No train explains a broken rail, however far off, so the road is warned until it is mended.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {fault: broken_rail, on: A_feed, value: -4000ft}
  - {expect: not XR and A.BAD_READING and not HEALTH_OK, within: 0.5s, for: 90s}
  - repair: A_feed
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
