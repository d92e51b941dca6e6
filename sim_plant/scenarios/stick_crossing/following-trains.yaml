format: 1
about: A train that follows while the first is still leaving gets its full warning, and its own stick.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - until: not IT
  - until: XR
  - {train: T2, at: 620m, toward: west, speed: 60km/h}
  - until: not ET
  - {expect: not XR and STICKS.WESTBOUND, for: 10s}
  - until: WT
  - expect: not XR and not STICKS.WESTBOUND
  - until: not IT
  - until: IT
  - {expect: XR and STICKS.WESTBOUND, within: 6s, for: 15s}
  - until: T2.gone
  - expect: XR and not STICKS.WESTBOUND
measures:
  warning_time.road.T2: {min: 35s}
