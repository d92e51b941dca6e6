format: 1
about: A westbound train at line speed. The road is freed as soon as its tail is clear.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 1000m, toward: west, speed: 120km/h, length: 400m}
  - order: [lights.on, gates.falling, gates.down, road.occupied]
  - until: not road.occupied
  - {expect: XR, within: 2.5s}
  - order: [gates.rising, gates.up, not lights.on]
  - {expect: XR and HEALTH_OK, for: 1min}
measures:
  warning_time: {min: 26s, max: 27s}
  needless_time: {max: 16s}
