format: 1
about: A known limit. A train that starts from rest 30 m out arrives in 16 s, whatever the logic.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h, acceleration: 0.8km/h/s}
  - {stop: T1, at: 35m}
  - until: not M
  - until: XR and gates.up
  - {drive: T1, speed: 60km/h}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
measures:
  warning_time: {max: 16.5s}
violations: [warning_time, gate_lead]
