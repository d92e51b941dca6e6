format: 1
about: A train runs over all eight switches, by track D. In each throat a conflicting route waits behind it.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - request: {W_D_REQ: false, D_E_REQ: false}
  - {train: T1, at: west -400m, toward: toe1, speed: 30km/h}
  - wait: 0.1s
  - request: {W_D_REQ: true, D_E_REQ: true}
  - until: 1T.occupied
  - request: {W_A_REQ: true, A_E_REQ: true}
  - until: T1.gone
  - request: {W_A_REQ: false, A_E_REQ: false}
