format: 1
about: A second train follows 600 m behind the first, which hides it from each site as it leaves. The warnings stay on.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 12s
always: [ALARM_CODE == 0, not line.general]
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 100km/h, length: 200m}
  - wait: 29s
  - {train: T2, at: 2300m, toward: main_west, speed: 100km/h, length: 200m}
  - {reach: T2, at: 0m}
  - {expect: XA_safety.up and XB_safety.up, within: 20s}
measures:
  warning_time: {min: 27s}
