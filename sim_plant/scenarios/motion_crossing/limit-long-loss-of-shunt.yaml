format: 1
about: >-
  A known limit. A train that vanishes while it stands, or is too far out to be seen moving, reads as one that has
  backed out. The gates rise ahead of it.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 920m, toward: west, speed: 40km/h}
  - {reach: T1, at: 600m}
  - {fault: loss_of_shunt, on: T1, for: 45s}
  - {expect: gates.rising, within: 20s}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
violations: [warning_time, gate_lead]
