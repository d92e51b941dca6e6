format: 1
about: >-
  A dead transmitter or a broken wire drops M and the island, and the road is closed until it is mended.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {fault: dead, on: M}
  - {expect: not M and not IT and not XR, within: 0.2s, for: 15s}
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - {expect: not XR and gates.down, for: 11min}
  - expect: LONG_WARNING and not HEALTH_OK
  - repair: M
  - {expect: XR and gates.up and HEALTH_OK, within: 25s}
violations: needless_time
