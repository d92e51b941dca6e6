format: 1
about: Z3 sees no train. One that stands in both Z2 and Z4 keeps the switch after the time lock has run.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {fault: loss_of_shunt, on: Z3U}
  - request: {SCADA_N: true}
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, length: 300m}
  - {stop: T1, at: straight 150m}
  - until: T1.stopped
  - request: {SCADA_N: false, SCADA_X: true}
  - {expect: OUT_OF_SEQUENCE and SW.normal, for: 1min}
violations: clear_into_occupied.GATE_A
