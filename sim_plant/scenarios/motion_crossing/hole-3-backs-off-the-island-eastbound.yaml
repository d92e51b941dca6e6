format: 1
about: A eastbound train that stops on the island and backs off it has not passed, so the warning goes on.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: -1000m, toward: east, speed: 60km/h}
  - {stop: T1, at: -0m}
  - until: T1.stopped
  - {drive: T1, speed: 60km/h, toward: west}
  - until: IT and M
  - {expect: not XR and not DETECTOR.MEN, for: 45s}
