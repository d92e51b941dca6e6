format: 1
about: A failed island picks up again with a train close by, whose speed it had hidden. The gates stay down.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.TRACK_CHECK, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {fault: broken_rail, on: A_IT}
  - {expect: A.ISLAND_STUCK_DOWN and not HEALTH_OK, after: 59s, within: 61s}
  - {train: T1, at: A -4450ft, toward: A_east, speed: 60mph}
  - {reach: T1, at: A -500ft}
  - repair: A_IT
  - {expect: not XR, for: 6s}
