format: 1
about: A light engine loses its shunt for good once it is past the reader, and before B has it.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 20m, braking: 3m/s2}
  - {reach: T1, at: 1700m}
  - {drive: T1, speed: 40km/h}
  - {reach: T1, at: 1180m}
  - expect: B.TR and BB.RECEDING
  - {fault: loss_of_shunt, on: T1}
  - {expect: BB.CAUSE == 4, within: 2s}
  - until: XB_road.occupied
