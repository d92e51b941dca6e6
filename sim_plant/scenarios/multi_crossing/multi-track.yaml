format: 1
about: Two trains overlap on two tracks. The warning is on time for the first, and stays until both have passed.
ladder: ../../../ladder/multi_crossing_two_tracks.yaml
map: ../../../io_maps/multi_crossing_two_tracks.yaml
layout: ../../layouts/multi_crossing_two_tracks.yaml
settle: 15s
always: [ALARM_CODE == 0, not line.general]
steps:
  - {train: T1, at: one 2000m, toward: one_west, speed: 100km/h, length: 200m}
  - wait: 25s
  - {train: T2, at: two -2000m, toward: two_east, speed: 100km/h, length: 200m}
  - until: XA_lights.on
  - until: A1.OVER
  - until: not A1.WARN
  - until: A2.OVER
  - {expect: XA_safety.up, after: 7s, within: 16s}
  - expect: XA_safety.drops == 1
measures:
  warning_time.XA_road.T1: {min: 27s, max: 33s}
  warning_time.XA_road.T2: {min: 52s}
