format: 1
about: >-
  A known limit. A train that stands near the road shunts most of the signal, so one from the other side
  shows late, though its first motion warns at once.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 40mph}
  - {stop: T1, at: A 200ft}
  - until: T1.stopped
  - {expect: XR and A.WARY and not lights.on, within: 35s, for: 5s}
  - {train: T2, at: A -4450ft, toward: A_east, speed: 60mph}
  - until: road.occupied
measures:
  warning_time.road.T2: {min: 10s}
violations: [warning_time, gate_lead, queue_lead]
