format: 1
about: The controller restarts with a train on the road and its shunt lost. Every site reads empty, and none is believed.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 800m}
  - until: XB_road.occupied
  - {fault: loss_of_shunt, on: T1, for: 15s}
  - controller: restart
  - {expect: not (XA.CLEAR or XB.CLEAR), for: 25s}
