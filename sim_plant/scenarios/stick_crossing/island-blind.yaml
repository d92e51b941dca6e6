format: 1
about: An island that cannot see trains sets no stick, and the first train shows it.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: loss_of_shunt, on: IT}
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - until: T1.gone
  - expect: STICKS.TRAIN_LOST and not HEALTH_OK
