format: 1
about: A train the other way, soon after the first has left, finds no stick.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - until: T1.gone
  - {train: T2, at: -700m, toward: east, speed: 60km/h}
  - until: not WT
  - {expect: not XR, for: 35s}
  - until: T2.gone
  - expect: XR
measures:
  warning_time: {min: 35s}
