format: 1
about: An ordinary train, for `wayside sweep` to play with every fault.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 950m, toward: west, speed: 60km/h}
  - until: T1.gone
