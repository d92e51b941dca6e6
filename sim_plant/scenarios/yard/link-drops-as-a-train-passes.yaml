format: 1
about: The link drops as a train passes the signal. Its request is spent, and a new one is served.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -390m, toward: toe1, speed: 30km/h, via: b, length: 20m}
  - request: {W_B_REQ: true}
  - {reach: T1, at: west -2m}
  - {lose_link: hut, for: 3s}
  - wait: 30s
  - request: {B_E_REQ: true}
  - {until: T1.gone, within: 3min}
  - {expect: W_B_REQ and HEALTH_OK and not W_GO, for: 20s}
  - request: {W_B_REQ: false}
  - wait: 1s
  - request: {W_B_REQ: true}
  - {expect: W_GO, within: 1s}
