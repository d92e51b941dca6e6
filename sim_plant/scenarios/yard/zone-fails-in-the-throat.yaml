format: 1
about: 2T sees no train. One that runs into it and stops keeps its switch, which another route wants.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {fault: loss_of_shunt, on: 2T}
  - {train: T1, at: west -100m, toward: toe1, speed: 30km/h, via: c, length: 20m}
  - request: {W_C_REQ: true}
  - {stop: T1, at: w23 25m}
  - until: T1.stopped
  - request: {W_B_REQ: true}
  - {expect: 2T_LOCKED and SW2.normal and not HEALTH_OK, for: 2min}
