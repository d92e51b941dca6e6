format: 1
about: >-
  At Norwich Road in 2019 leaves hid a train for longer than a loss-of-shunt time of 16 s. That setting lets
  the gates rise ahead of the train here too.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
parameters: {LOSS_OF_SHUNT: 16s}
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 45mph}
  - until: not XR
  - {fault: loss_of_shunt, on: T1, for: 20s}
  - {expect: A.HIDDEN, within: 1s}
  - {expect: gates.rising, within: 20s}
  - until: road.occupied
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
violations: gate_lead
