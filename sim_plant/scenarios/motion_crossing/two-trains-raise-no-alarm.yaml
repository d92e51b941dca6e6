format: 1
about: A train each way, with nothing wrong, leaves the crossing healthy throughout.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 920m, toward: west, speed: 60km/h}
  - until: T1.gone
  - {train: T2, at: -920m, toward: east, speed: 130km/h, length: 15m}
  - until: T2.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
always: HEALTH_OK
