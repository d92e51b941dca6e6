format: 1
about: >-
  A second train inherits nothing from the first. It gets its warning though the detector has failed
  meanwhile.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - until: road.occupied
  - {stop: T1, at: -600m}
  - until: T1.stopped
  - expect: XR and DETECTOR.MEN and DETECTOR.TT and gates.up

  - {fault: stuck_up, on: M}
  - {train: T2, at: 950m, toward: west, speed: 60km/h}
  - until: not ET
  - {expect: not XR and not DETECTOR.MEN, for: 50s}
  - {drive: T1, speed: 60km/h}
  - until: T2.gone
  - {expect: XR, within: 16s}
measures:
  warning_time.road.T2: {min: 50s}
