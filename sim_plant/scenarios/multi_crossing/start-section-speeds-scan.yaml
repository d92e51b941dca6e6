format: 1
about: BB and B are visited faster once BB has a train, then A. No site is ever slower than once a second.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 8s
always:
  - AA_coupler.longest_interval <= 1 and A_coupler.longest_interval <= 1
  - B_coupler.longest_interval <= 1 and BB_coupler.longest_interval <= 1
  - ALARM_CODE == 0 and not converter.clashed
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 100m}
  - until: BB.TRAIN
  - {expect: BB_coupler.interval <= 0.12 and B_coupler.interval <= 0.12, within: 1s}
  - {expect: BB.HURRY and B.HURRY and A_coupler.interval > 0.9 and AA_coupler.interval > 0.9, for: 8s}
  - {expect: A.HURRY, within: 10s}
  - {expect: A_coupler.interval <= 0.16, within: 1s}
  - {expect: not XA.CLEAR, after: 13s, within: 16s, about: A was hurried 15 s before its warning}
  - {expect: BB_coupler.interval > 0.9 and not BB.HURRY, within: 30s, about: The train has left BB}
