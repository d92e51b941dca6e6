format: 1
about: A failed island sets a stick for a train that then backs away. The stick does not wait for the next train.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 620m, toward: west, speed: 60km/h}
  - {reach: T1, at: 500m}
  - {fault: broken_rail, on: IT}
  - {drive: T1, speed: 60km/h, toward: east}
  - until: T1.gone
  - {train: T2, at: -620m, toward: east, speed: 60km/h}
  - {reach: T2, at: -500m}
  - repair: IT
  - {expect: not XR, for: 30s}
