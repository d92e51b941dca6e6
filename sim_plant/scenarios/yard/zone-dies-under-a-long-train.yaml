format: 1
about: 1T dies under a train that stands in WT and AT too. WT has not cleared, so the switch stays.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -100m, toward: toe1, speed: 30km/h, via: a, length: 200m}
  - request: {W_A_REQ: true}
  - {stop: T1, at: a 100m}
  - until: T1.stopped
  - request: {W_A_REQ: false, W_B_REQ: true}
  - {fault: loss_of_shunt, on: 1T}
  - {expect: 1T_LOCKED and SW1.normal and not W_GO, for: 2min}
