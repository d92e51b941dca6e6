format: 1
about: >-
  A train loses its shunt for 8 s while it covers the road. The island reads clear, but no train can
  leave it unseen, so the gates stay down.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.WARY, A.SOUND, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph, length: 1500ft}
  - until: not A_IT
  - wait: 2s
  - {fault: loss_of_shunt, on: T1, for: 8s}
  - {expect: A_IT and A.LOST_SHUNT and gates.down, within: 1s, for: 6s}
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
