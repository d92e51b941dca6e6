format: 1
about: An ordinary train at the crossing with exit gates, for `wayside sweep`.
ladder: ../../../ladder/stick_crossing_exit_gates.yaml
map: ../../../io_maps/stick_crossing_exit_gates.yaml
layout: ../../layouts/stick_crossing_exit_gates.yaml
settle: 15s
steps:
  - {train: T1, at: 650m, toward: west, speed: 80km/h}
  - until: T1.gone
