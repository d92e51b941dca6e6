format: 1
about: >-
  At Fox River Grove in 1995 a bus waited over the track at a red signal. Advance preemption ends a
  pedestrian phase and clears the queue in time, and the green outlasts the fall of the gates.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, PREEMPT_OFF, junction.green, junction.track_clear, XR, gates.down, road.occupied]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph}
  - order: [junction.preempted, lights.on, junction.green, gates.down, junction.track_clear, road.occupied]
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
  queue_lead: {min: 5s}
