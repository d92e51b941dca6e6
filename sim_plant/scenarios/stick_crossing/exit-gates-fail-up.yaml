format: 1
about: With the controller dead the entrance gates stay down and the exit gates rise.
ladder: ../../../ladder/stick_crossing_exit_gates.yaml
map: ../../../io_maps/stick_crossing_exit_gates.yaml
layout: ../../layouts/stick_crossing_exit_gates.yaml
settle: 15s
steps:
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - until: exits.down
  - controller: kill
  - {expect: exits.up and gates.down and lights.on, within: 7.1s, for: 30s}
