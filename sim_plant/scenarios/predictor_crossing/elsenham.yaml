format: 1
about: >-
  At Elsenham in 2005 a warning was taken to be for the first train, and a second came. Here the warning
  never breaks between the two, and a sign tells of the second.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, B.EZ, A.RING, B.RING, SECOND_TRAIN_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph}
  - wait: 40s
  - {train: T2, at: B -4450ft, toward: B_east, speed: 60mph}
  - expect: SECOND_TRAIN_OFF and not XR
  - order: [not SECOND_TRAIN_OFF, not A_IT]
  - until: A_IT
  - {expect: gates.down and not SECOND_TRAIN_OFF, for: 30s}
  - until: not B_IT
  - until: B_IT
  - {expect: SECOND_TRAIN_OFF, within: 1s}
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time.road.T1: {min: 28s, max: 32s}
  warning_time.road.T2: {min: 65s}
