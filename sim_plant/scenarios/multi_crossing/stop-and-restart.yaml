format: 1
about: A train stops 200 m short of B, which clears after 15 s and warns again when it starts.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
always: [ALARM_CODE == 0, not line.general]
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 100km/h, length: 200m}
  - {stop: T1, at: 500m}
  - until: T1.stopped
  - expect: XB_lights.on
  - {expect: XB_safety.up, after: 15s, within: 25s}
  - {expect: not XB_lights.on and not XA_lights.on, within: 8s, for: 10s}
  - {drive: T1, speed: 100km/h}
  - {expect: XB_lights.on, within: 10s}
  - until: XA_road.occupied
measures:
  warning_time: {min: 25s, max: 35s}
