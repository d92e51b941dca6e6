format: 1
about: >-
  A rail breaks behind a train and holds its stick. The stick times out, and a train the other way is
  warned of.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - until: not WT
  - {fault: broken_rail, on: WT}
  - until: IT
  - {expect: STICKS.WESTBOUND, for: 10s}
  - {expect: XR and STICKS.WESTBOUND, for: 289s}
  - {expect: not XR and not STICKS.WESTBOUND and STICKS.STICK_TIMED_OUT and not HEALTH_OK, within: 2s}
  - {train: T2, at: -700m, toward: east, speed: 60km/h}
  - {expect: not XR, for: 1min}
measures:
  warning_time: {min: 35s}
