format: 1
about: >-
  The upright contact welds shut. The lights still work until the gates have risen, and the alarm outlasts the
  train.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: up_contact_welded, on: gates}
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - until: gates.down
  - until: gates.up
  - {expect: not lights.on, within: 15s}
  - expect: ROAD_SIDE.GATES_OK and ROAD_SIDE.GATES_FAILED and not HEALTH_OK
