format: 1
about: Z3 sees no train. One that runs into it and stops keeps the switch and the gate.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {fault: loss_of_shunt, on: Z3U}
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: straight, length: 20m}
  - {stop: T1, at: straight 45m}
  - until: T1.stopped
  - {train: T2, at: approach -690m, toward: toe, speed: 60km/h, via: branch}
  - {expect: VANISHED and SW.normal and not GATE_A, for: 2min}
