format: 1
about: >-
  A rail breaks behind a train and holds the approach down. The proof of the detector expires, so a train is warned
  of though the detector has stuck since.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 920m, toward: west, speed: 60km/h}
  - {reach: T1, at: -200m}
  - {fault: broken_rail, on: WT}
  - {expect: XR and HEALTH_OK, for: 290s}
  - {expect: not XR and DETECTOR.APPROACH_TIMED_OUT and not HEALTH_OK, within: 11s}
  - {fault: stuck_up, on: M}
  - {train: T2, at: -920m, toward: east, speed: 60km/h}
  - until: road.occupied
