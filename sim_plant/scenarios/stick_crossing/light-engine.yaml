format: 1
about: An engine shorter than the island is for a moment on it alone, and keeps its stick.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 700m, toward: west, speed: 20km/h, length: 8m}
  - until: not IT
  - until: ET
  - expect: WT and STICKS.WESTBOUND and not XR
  - until: IT
  - {expect: XR and STICKS.WESTBOUND, within: 6s, for: 1min}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
