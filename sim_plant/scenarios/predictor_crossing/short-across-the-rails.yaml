format: 1
about: >-
  A short appears with no train having come, and hides the trains behind it. The warning starts at once, and
  neither a train that passes nor a restart ends it.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [B.EZ, B.SPEED, B.TRACK_CHECK, B_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {fault: test_shunt, on: B_feed, value: -300ft}
  - {expect: not XR, within: 0.5s}
  - {expect: B.SHORTED and not HEALTH_OK, within: 5s}
  - {train: T1, at: B -4450ft, toward: B_east, speed: 60mph}
  - {expect: not XR, for: 60s}
  - controller: restart
  - {expect: not XR and B.SHORTED, for: 45s}
  - repair: B_feed
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 2min}
