format: 1
about: A train that vanishes for 5 s on the approach does not end the warning.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - {reach: T1, at: 500m}
  - {fault: loss_of_shunt, on: T1, for: 5s}
  - {expect: ET and M and not XR, within: 2s}
  - {expect: not XR and gates.down, for: 30s}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
measures:
  warning_time: {min: 53s}
