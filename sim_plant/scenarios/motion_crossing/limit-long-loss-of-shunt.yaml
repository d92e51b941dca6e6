format: 1
about: >-
  A known limit, as at Norwich Road in 2019. A train hidden for 20 s outlasts the clearing delay, so the
  gates rise ahead of it.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - {reach: T1, at: 500m}
  - {fault: loss_of_shunt, on: T1, for: 20s}
  - {expect: gates.rising, within: 20s}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
violations: [warning_time, gate_lead]
