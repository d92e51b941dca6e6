format: 1
about: >-
  The calibration is stored, so a restart with a train on the approach does not take it for empty track.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 30mph}
  - {reach: T1, at: A 3500ft}
  - controller: restart
  - {expect: A.TRAIN and A.SOUND and not XR, within: 1s}
  - until: road.occupied
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time: {min: 60s}
violations: gate_delay  # the outputs drop together
