format: 1
about: A known limit. A detector that sticks once the road is free cannot see the train start again.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 920m, toward: west, speed: 60km/h}
  - {stop: T1, at: 400m}
  - until: not M
  - until: XR and not lights.on
  - {fault: stuck_up, on: M}
  - {drive: T1, speed: 60km/h}
  - until: T1.gone
  - expect: not HEALTH_OK
violations: [warning_time, gate_lead]
