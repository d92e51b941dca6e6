format: 1
about: A known limit. A loop that sees nothing reads as an empty road, so the exit gates shut a vehicle in.
ladder: ../../../ladder/stick_crossing_exit_gates.yaml
map: ../../../io_maps/stick_crossing_exit_gates.yaml
layout: ../../layouts/stick_crossing_exit_gates.yaml
settle: 15s
steps:
  - {fault: blind, on: loop}
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - until: gates.falling
  - {fault: vehicle, on: loop}
  - until: exits.down
violations: trapped_time
