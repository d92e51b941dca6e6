format: 1
about: A train vanishes in the throat. The signal at the far end of its track drops, and it stops there.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -100m, toward: toe1, speed: 30km/h, via: d}
  - request: {W_D_REQ: true, D_E_REQ: true}
  - until: 2T.occupied and D4_GO
  - {fault: loss_of_shunt, on: T1}
  - {expect: not D4_GO, within: 7s, for: 2min}
  - expect: T1.stopped and DT.occupied and DT_LOCKED
