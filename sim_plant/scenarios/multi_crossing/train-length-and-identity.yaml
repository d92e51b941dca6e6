format: 1
about: Lengths are measured and identities passed on. Neither changes a warning.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
always: [ALARM_CODE == 0, not line.general]
steps:
  - {train: T4711, at: 2300m, toward: main_west, speed: 100km/h, length: 200m}
  - {expect: field.IDENTITY == 4711, within: 40s}
  - until: A.LENGTH > 0
  - for site in BB B A:
      - expect: $site.LENGTH > 180 and $site.LENGTH < 220
  - until: AA.TRAIN and A.FREE
  - {train: T815, at: 2300m, toward: main_west, speed: 100km/h, length: 800m}
  - {expect: field.IDENTITY == 815, within: 40s}
  - until: A.LENGTH > 220
  - for site in BB B A:
      - expect: $site.LENGTH > 720 and $site.LENGTH < 880
measures:
  warning_time: {min: 27s, max: 33s}
