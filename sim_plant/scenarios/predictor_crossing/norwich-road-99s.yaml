format: 1
about: The same train, hidden for 20 s, with a loss-of-shunt time of 99 s. The gates stay down.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
parameters: {LOSS_OF_SHUNT: 99s}
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 45mph}
  - until: not XR
  - {fault: loss_of_shunt, on: T1, for: 20s}
  - {expect: A.HIDDEN and A.LOST_SHUNT, within: 1s}
  - {expect: not XR, for: 28s}
  - until: road.occupied
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
