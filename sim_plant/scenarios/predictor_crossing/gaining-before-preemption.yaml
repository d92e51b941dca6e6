format: 1
about: >-
  A train starts to gain speed just before preemption is due. The gain is measured too late, so preemption
  must allow for it beforehand.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.SPEED, A.ACCELERATION, A.SOON, A_COULD_COME, PREEMPT_OFF, junction.track_clear, XR, road.occupied]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 35mph, acceleration: 0.5mph/s}
  - {reach: T1, at: A 2600ft}
  - {drive: T1, speed: 60mph}
  - order: [junction.preempted, junction.track_clear, road.occupied]
