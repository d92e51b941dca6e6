format: 1
about: A lost supply drops every relay at once. That is no passage, so the ring sustain must run again.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - {stop: T1, at: 400m}
  - until: not M
  - until: XR and not lights.on
  - wait: 5s
  - {fault: dead, on: M, for: 3s}
  - {fault: broken_rail, on: WT, for: 3s}
  - {expect: not IT and not M and not XR, within: 1s}
  - until: IT and M and WT
  - {expect: not XR, for: 39s}
  - {drive: T1, speed: 60km/h}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
