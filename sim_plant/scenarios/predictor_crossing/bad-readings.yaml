format: 1
about: A frozen converter, a dead one and crossed leads each warn and raise an alarm.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {fault: frozen, on: A_feed}
  - {expect: not XR and A.NO_READING, after: 1.7s, within: 2.3s, for: 5s}
  - repair: A_feed
  - {expect: XR, within: 5s, for: 10s}
  - {fault: dead, on: A_feed}
  - {expect: not XR and A.BAD_READING, within: 0.5s, for: 5s}
  - repair: A_feed
  - {expect: XR, within: 5s, for: 10s}
  - {fault: crossed, on: B_feed}
  - {expect: not XR and B.BAD_READING, within: 0.5s, for: 5s}
  - repair: B_feed
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
