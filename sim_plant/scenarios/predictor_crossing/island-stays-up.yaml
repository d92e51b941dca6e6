format: 1
about: The island never drops under a light engine. The impedance holds the warning, and the alarm stays.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [B.EZ, B.SPEED, B.TRACK_CHECK, B_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {fault: loss_of_shunt, on: B_IT}
  - {train: T1, at: B 4450ft, toward: B_west, speed: 60mph, length: 60ft}
  - until: road.occupied
  - {expect: B.ISLAND_STUCK_UP, within: 2s}
  - {expect: not HEALTH_OK, for: 20s}
