format: 1
about: >-
  At Stainforth Road in 2018 a crossing opened with a wagon standing on it. Here a train stops with only
  its tail on the road, and the warning lasts however long it stands.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h, length: 300m}
  - {stop: T1, at: -303m}
  - until: T1.stopped
  - {expect: road.occupied and not XR and lights.on and gates.down, for: 20min}
  - {drive: T1, speed: 60km/h}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
