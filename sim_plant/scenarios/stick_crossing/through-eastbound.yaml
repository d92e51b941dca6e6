format: 1
about: A eastbound train sets its stick at the island, so the approach that it leaves by holds no warning.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
always: not STICKS.WESTBOUND
steps:
  - {train: T1, at: -700m, toward: east, speed: 80km/h}
  - order: [not WT, not XR, gates.down, not IT, STICKS.EASTBOUND, not ET]
  - until: IT
  - {expect: XR and not ET and STICKS.EASTBOUND, within: 6s, for: 15s}
  - until: ET
  - {expect: XR and not STICKS.EASTBOUND and gates.up and HEALTH_OK, for: 30s}
measures:
  warning_time: {min: 26s, max: 27s}
