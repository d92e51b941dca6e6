format: 1
about: A request that still stands lets no second train follow. It must be made again.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -100m, toward: toe1, speed: 30km/h, via: a}
  - request: {W_A_REQ: true, A_E_REQ: true}
  - until: T1.gone
  - {train: T2, at: west -100m, toward: toe1, speed: 30km/h, via: a}
  - {expect: W_A_REQ and not W_GO, for: 30s}
  - request: {W_A_REQ: false}
  - wait: 1s
  - request: {W_A_REQ: true}
  - {expect: W_GO, within: 1s}
