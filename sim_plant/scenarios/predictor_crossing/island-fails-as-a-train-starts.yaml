format: 1
about: >-
  The island drops for a moment as a standing train moves off, and hides its start. Preemption does not break.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.TRACK_CHECK, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A -4450ft, toward: A_east, speed: 60mph, braking: 2mph/s}
  - {stop: T1, at: A -1300ft}
  - until: T1.stopped
  - wait: 25s
  - {drive: T1, speed: 60mph}
  - wait: 2s
  - {fault: broken_rail, on: A_IT, for: 3s}
  - {expect: not PREEMPT_OFF, within: 1s, for: 30s}
  - until: road.occupied
