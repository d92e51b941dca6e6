format: 1
about: An approach that clears with no train having crossed counts as clear only after a delay.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
parameters: {RING_SUSTAIN: 2min}  # so that it is not what frees the road
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - until: not ET
  - {drive: T1, speed: 60km/h, toward: east}
  - until: ET
  - {expect: XR, after: 5s, within: 16s}
