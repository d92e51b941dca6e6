format: 1
about: The rails never show the train. The reader at the start section does, so both crossings warn.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m}
  - {fault: loss_of_shunt, on: T1}
  - until: XA_road.occupied
  - expect: BB.CAUSE == 4
measures:
  warning_time: {min: 25s}
