format: 1
about: Exit gates that stay down keep the entrance gates down, so that no vehicle drives in.
ladder: ../../../ladder/stick_crossing_exit_gates.yaml
map: ../../../io_maps/stick_crossing_exit_gates.yaml
layout: ../../layouts/stick_crossing_exit_gates.yaml
settle: 15s
steps:
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - until: exits.down
  - {fault: jammed, on: exits}
  - until: XR
  - {expect: gates.down and lights.on, for: 30s}
  - expect: EXITS.EXIT_FAILED and not HEALTH_OK
