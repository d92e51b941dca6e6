format: 1
about: A train comes as the ballast finishes halving, and both crossings are on time.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
always: [ALARM_CODE == 0, not line.general]
steps:
  - {weather: bed, ballast: 4ohm, over: 5min}
  - wait: 280s
  - {train: T1, at: 2300m, toward: main_west, speed: 100km/h, length: 200m}
  - until: XA_road.occupied
measures:
  warning_time: {min: 27s, max: 33s}
