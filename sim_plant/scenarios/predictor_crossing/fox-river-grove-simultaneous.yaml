format: 1
about: >-
  With preemption that starts only with the lights, the same queue is still on the track when the train
  comes.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
parameters: {ADVANCE: 0s, QUEUE_TIME: 0s}
settle: 28s
show: [A.EZ, PREEMPT_OFF, junction.green, junction.track_clear, XR, gates.down, road.occupied]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph}
  - order: [junction.preempted, junction.green, road.occupied, junction.track_clear]
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
violations: queue_lead
