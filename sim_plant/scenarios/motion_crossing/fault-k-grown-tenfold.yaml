format: 1
about: A detector that sees a train only in its last seconds is reported.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {fault: aged, on: M, value: 0.2/s}
  - {train: T1, at: 920m, toward: west, speed: 60km/h}
  - until: not IT
  - {expect: DETECTOR.MOTION_SEEN_LATE and not HEALTH_OK, within: 0.1s}
