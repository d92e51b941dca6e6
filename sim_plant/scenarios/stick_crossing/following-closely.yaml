format: 1
about: A second train crosses while the first still stands on the far approach. One stick serves both.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - {stop: T1, at: -550m}
  - until: T1.stopped
  - {train: T2, at: 700m, toward: west, speed: 60km/h}
  - {stop: T2, at: -300m}
  - order: [not ET, not XR, not IT]
  - until: IT
  - {expect: XR and STICKS.WESTBOUND, within: 6s, for: 30s}
  - {drive: T1, speed: 60km/h}
  - wait: 20s
  - {drive: T2, speed: 60km/h}
  - until: T2.gone
  - expect: XR and not STICKS.WESTBOUND
