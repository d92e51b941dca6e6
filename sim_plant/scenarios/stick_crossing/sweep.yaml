format: 1
about: An ordinary train, for `wayside sweep` to play with every fault.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 650m, toward: west, speed: 60km/h}
  - until: T1.gone
