format: 1
about: >-
  An approach that cannot see trains leaves the detector alone to warn. The first train shows that, and gets a ring
  sustain when it stops.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {fault: loss_of_shunt, on: WT}
  - {train: T1, at: -920m, toward: east, speed: 60km/h}
  - {stop: T1, at: -400m}
  - until: T1.stopped
  - {expect: not XR, for: 40s}
  - {drive: T1, speed: 60km/h}
  - until: not IT
  - {expect: DETECTOR.RELAYS_DISAGREE and not HEALTH_OK, within: 2.1s}
