format: 1
about: A train runs over all eight switches, by track D. A route into track A waits for the first of them.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - request: {W_D_REQ: false, W_A_REQ: false, D_E_REQ: false}
  - {train: T1, at: west -420m, toward: toe1, speed: 30km/h, via: d}
  - wait: 1s
  - request: {W_D_REQ: true}
  - until: 1T.occupied
  - request: {W_A_REQ: true, D_E_REQ: true}
  - until: 5T.occupied
  - request: {W_A_REQ: false}
  - until: T1.gone
