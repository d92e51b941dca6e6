format: 1
about: A reader that misses a train raises an alarm, once another has shown that the train has an identity.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {fault: dead, on: BB_reader}
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m}
  - {expect: BB_READER.MISSED, after: 85s, within: 95s}
  - {expect: not AA_READER.MISSED, for: 15s}
