format: 1
about: A train comes while the link is down, and has lost its shunt when the link returns.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - lose_link: interface
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 800m}
  - until: XB_road.occupied
  - {fault: loss_of_shunt, on: T1, for: 15s}
  - restore_link: interface
  - {expect: not (XA.CLEAR or XB.CLEAR), for: 25s}
