format: 1
about: >-
  A light engine passes the signal and the whole first zone unseen. The signal drops late, and does not clear
  again.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -390m, toward: toe1, speed: 30km/h, via: b, length: 20m}
  - request: {W_B_REQ: true}
  - {reach: T1, at: west -2m}
  - {fault: loss_of_shunt, on: T1, for: 10s}
  - {expect: not W_GO, within: 7s, for: 30s}
  - request: {B_E_REQ: true}
  - {until: T1.gone, within: 3min}
  - request: {ZONES_EMPTY: true}
  - {expect: W_B_REQ and HEALTH_OK and not W_GO, for: 40s}
violations: clear_into_occupied.W
