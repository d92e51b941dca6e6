format: 1
about: >-
  A train stands just inside its route. The clear zones ahead stay locked, though the route is cancelled and
  another is asked for.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -390m, toward: toe1, speed: 30km/h, via: f, length: 20m}
  - request: {W_F_REQ: true}
  - {stop: T1, at: w12 30m}
  - until: T1.stopped
  - request: {W_F_REQ: false, W_D_REQ: true}
  - {expect: 4T_LOCKED and SW4.normal and not W_D.SET, for: 2min}
  - expect: not W_F.SET
  - {drive: T1, speed: 30km/h}
  - order: [not 1T_LOCKED, not 2T_LOCKED, not 3T_LOCKED, not 4T_LOCKED, W_D.SET]
