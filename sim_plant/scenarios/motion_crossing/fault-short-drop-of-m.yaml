format: 1
about: A short drop of M with no train warns briefly, and proves nothing about the detector.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
always: not DETECTOR.MEN
steps:
  - {fault: dropped, on: M, for: 150ms}
  - {expect: not XR and lights.on, within: 0.2s}
  - {expect: XR and not lights.on, within: 3s}
  - {fault: stuck_up, on: M}
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - {stop: T1, at: 400m}
  - until: not ET
  - {expect: not XR, for: 90s}
