format: 1
about: An island that cannot see trains earns no passage, and the first train shows it.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {fault: loss_of_shunt, on: IT}
  - {train: T1, at: 920m, toward: west, speed: 60km/h}
  - until: WT and ET and T1.gone
  - expect: DETECTOR.ISLAND_BLIND and not HEALTH_OK
