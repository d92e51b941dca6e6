format: 1
about: Rusty rail breaks the shunt again and again, for up to 3 s, and the warning never breaks.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
seed: 1
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - until: not ET
  - {fault: poor_shunt, on: T1, value: 3s, for: 45s}
  - {expect: not XR, for: 55s}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
measures:
  warning_time: {min: 53s}
