format: 1
about: A train starts at 1 m/s2 from 180 m, just beyond STAND_OFF. It is at the road 19 s after it first moves.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m, acceleration: 1m/s2, braking: 1.2m/s2}
  - {stop: T1, at: 480m}
  - until: T1.stopped
  - {expect: XB_gates.up, within: 45s}
  - {drive: T1, speed: 130km/h}
  - until: XA_road.occupied
measures:
  warning_time.XB_road: {min: 13s, max: 15s}
violations: [warning_time, gate_lead]
