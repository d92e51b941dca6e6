format: 1
about: >-
  A known limit. A slow train that has just left the island hides a fast one behind it, until that one is
  near enough to outweigh it.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph, length: 300ft}
  - {reach: T1, at: A 1500ft}
  - {drive: T1, speed: 10mph}
  - {reach: T1, at: A -300ft}
  - {train: T2, at: A 4450ft, toward: A_west, speed: 60mph}
  - order: [not road.occupied, XR]
  - until: road.occupied
measures:
  warning_time.road.T2: {min: 9s, max: 12s}
violations: [warning_time.road.T2, gate_lead, queue_lead]
