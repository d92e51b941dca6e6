format: 1
about: An ordinary train at the line speed, which `wayside sweep` plays with every fault.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m}
  - until: T1.gone
measures:
  warning_time: {min: 27s, max: 33s}
