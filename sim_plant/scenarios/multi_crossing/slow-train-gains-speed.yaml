format: 1
about: A slow train begins to gain speed just before its warning is due, which is the worst moment.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2290m, toward: main_west, speed: 70km/h, length: 200m, acceleration: 0.3m/s2, braking: 2m/s2}
  - {reach: T1, at: 1300m}
  - {drive: T1, speed: 30km/h}
  - {reach: T1, at: 610m}
  - expect: not XB_lights.on
  - {drive: T1, speed: 130km/h}
  - until: XA_road.occupied
