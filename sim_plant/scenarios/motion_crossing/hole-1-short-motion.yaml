format: 1
about: A drop of M, however short, starts the whole ring sustain again.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - {stop: T1, at: 400m}
  - until: not M
  - until: XR and not lights.on
  - wait: 5s
  - {fault: dropped, on: M, for: 150ms}
  - {expect: not XR, within: 0.2s}
  - until: M
  - {expect: not XR, for: 30s}

  - {fault: dropped, on: M, for: 150ms, about: And again while it is timing.}
  - until: not M
  - until: M
  - {expect: XR, after: 40s, within: 40.1s}
