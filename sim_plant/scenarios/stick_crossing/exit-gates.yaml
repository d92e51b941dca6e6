format: 1
about: Exit gates fall after the entrance gates, are down ahead of a train at line speed, and rise first.
ladder: ../../../ladder/stick_crossing_exit_gates.yaml
map: ../../../io_maps/stick_crossing_exit_gates.yaml
layout: ../../layouts/stick_crossing_exit_gates.yaml
settle: 15s
steps:
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - order: [lights.on, gates.falling, gates.down, exits.falling, exits.down]
  - {expect: not road.occupied, for: 5s}
  - until: road.occupied
  - order: [exits.rising, exits.up, gates.rising, gates.up, not lights.on]
always: HEALTH_OK
