format: 1
about: >-
  A train comes while the power is off, and has lost its shunt when it returns. Empty track is not believed at
  once.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.TRACK_CHECK, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - controller: kill
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph, length: 1500ft}
  - until: road.occupied
  - {fault: loss_of_shunt, on: T1, for: 6s}
  - wait: 1s
  - controller: start
  - until: not road.occupied
violations: gate_delay  # the outputs drop together
