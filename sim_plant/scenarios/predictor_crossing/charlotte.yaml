format: 1
about: >-
  At Charlotte in 2004 light equipment was blamed for shunting poorly. This train first shunts 10 s from the
  road. The warning starts at once, and is judged short.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph}
  - {fault: loss_of_shunt, on: T1}
  - {reach: T1, at: A 940ft}
  - expect: XR
  - repair: T1
  - {expect: not XR, within: 0.4s}
  - until: road.occupied
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time: {min: 9.5s, max: 10s}
violations: [warning_time, gate_lead, queue_lead]
