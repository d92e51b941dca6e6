format: 1
about: A train loses its shunt for good on the approach. The warning outlasts its passage, even through a restart.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 620m, toward: west, speed: 60km/h}
  - {reach: T1, at: 400m}
  - {fault: loss_of_shunt, on: T1}
  - wait: 10s
  - controller: restart
  - until: T1.gone
  - expect: not XR and STICKS.TRAIN_LOST and not HEALTH_OK
  - {expect: XR and gates.up and not lights.on, within: 1min}
