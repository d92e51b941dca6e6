format: 1
about: A train that vanishes for 5 s on the approach does not end the warning.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - {reach: T1, at: 400m}
  - {fault: loss_of_shunt, on: T1, for: 5s}
  - {expect: ET, within: 1s}
  - {expect: not XR and gates.down, for: 25s}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
measures:
  warning_time: {min: 35s}
