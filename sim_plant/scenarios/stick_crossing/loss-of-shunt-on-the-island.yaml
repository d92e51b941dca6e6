format: 1
about: A light engine stands on the road, clear of both approaches, and vanishes for 5 s. The gates stay down.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 700m, toward: west, speed: 40km/h, length: 12m}
  - {stop: T1, at: -6m}
  - until: T1.stopped
  - wait: 20s
  - {fault: loss_of_shunt, on: T1, for: 5s}
  - {expect: ET and IT and WT, within: 1s}
  - {expect: not XR and gates.down, for: 15s}
  - {drive: T1, speed: 60km/h}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
