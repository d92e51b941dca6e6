format: 1
about: >-
  A light engine runs west and stops in track A, while a route from the other end asks for that track.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - request: {E_A_REQ: false, A_W_REQ: false}
  - {train: T1, at: east 420m, toward: toe5, speed: 30km/h, via: a, length: 20m}
  - wait: 1s
  - request: {E_A_REQ: true}
  - until: 5T.occupied
  - request: {W_A_REQ: true}
  - until: T1.stopped
  - request: {W_A_REQ: false, A_W_REQ: true}
  - until: T1.gone
