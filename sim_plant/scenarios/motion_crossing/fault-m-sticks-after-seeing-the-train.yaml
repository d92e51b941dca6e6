format: 1
about: >-
  The detector sticks just after it has seen a train. The warning outlasts the 50 s that the train still needs, and
  its passage earns nothing.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 920m, toward: west, speed: 60km/h}
  - until: not M
  - {fault: stuck_up, on: M}
  - until: not IT
  - {expect: DETECTOR.RELAYS_DISAGREE and not HEALTH_OK, within: 2.1s}
  - until: IT
  - {expect: not XR, for: 45s}
