format: 1
about: >-
  With a train on each approach no direction is known. One that backs off the island earns no passage from
  the other's having been on the far side.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 950m, toward: west, speed: 60km/h}
  - {stop: T1, at: 750m}
  - until: T1.stopped
  - {train: T2, at: -950m, toward: east, speed: 60km/h}
  - {stop: T2, at: 0m}
  - until: T2.stopped
  - {drive: T1, speed: 60km/h, toward: east}
  - until: T1.gone
  - {drive: T2, speed: 60km/h, toward: west}
  - until: IT and M
  - {expect: not XR and not DETECTOR.MEN, for: 45s}
