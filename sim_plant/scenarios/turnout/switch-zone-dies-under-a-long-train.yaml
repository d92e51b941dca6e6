format: 1
about: Z3 dies under a train that stands in Z2 and Z4 too. Z2 has not cleared, so the switch stays.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, length: 300m}
  - {stop: T1, at: straight 150m}
  - until: T1.stopped
  - request: {SCADA_N: false, SCADA_X: true}
  - {fault: loss_of_shunt, on: Z3U}
  - {expect: SW.normal and not GATE_A, for: 1min}
