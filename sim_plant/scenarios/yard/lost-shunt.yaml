format: 1
about: A train on the first switch is hidden for 5 s. Nothing is released.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -390m, toward: toe1, speed: 30km/h, via: b, length: 20m}
  - request: {W_B_REQ: true}
  - {stop: T1, at: w12 25m}
  - until: T1.stopped
  - request: {W_A_REQ: true}
  - wait: 10s
  - {fault: loss_of_shunt, on: T1, for: 5.4s}
  - {expect: 1T, within: 1s}
  - {expect: 1T_LOCKED and 2T_LOCKED and not W_A.SET, for: 30s}
