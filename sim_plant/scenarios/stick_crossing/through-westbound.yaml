format: 1
about: A westbound train sets its stick at the island, so the approach that it leaves by holds no warning.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
always: not STICKS.EASTBOUND
steps:
  - {train: T1, at: 700m, toward: west, speed: 80km/h}
  - order: [not ET, not XR, gates.down, not IT, STICKS.WESTBOUND, not WT]
  - until: IT
  - {expect: XR and not WT and STICKS.WESTBOUND, within: 6s, for: 15s}
  - until: WT
  - {expect: XR and not STICKS.WESTBOUND and gates.up and HEALTH_OK, for: 30s}
measures:
  warning_time: {min: 26s, max: 27s}
