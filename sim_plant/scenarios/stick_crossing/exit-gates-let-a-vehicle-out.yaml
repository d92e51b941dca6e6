format: 1
about: Exit gates wait for a vehicle that is between the gates, and rise again for one that is found there.
ladder: ../../../ladder/stick_crossing_exit_gates.yaml
map: ../../../io_maps/stick_crossing_exit_gates.yaml
layout: ../../layouts/stick_crossing_exit_gates.yaml
settle: 15s
steps:
  - {train: T1, at: 620m, toward: west, speed: 30km/h}
  - until: gates.falling
  - {fault: vehicle, on: loop}
  - {expect: exits.up, for: 15s}
  - repair: loop
  - {expect: exits.falling, after: 0.9s, within: 1.1s}
  - until: exits.down
  - {fault: vehicle, on: loop}
  - {expect: exits.rising and gates.down, within: 0.1s}
  - {expect: EXITS.ROAD_BLOCKED and not HEALTH_OK, within: 21s}
measures:
  trapped_time: {max: 0.1s}
