format: 1
about: A train vanishes from Z5 sooner than it could have run through it. Gate B stays closed behind it.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: from_a -690m, toward: toe1, speed: 60km/h, via: cross}
  - {stop: T1, at: lower 300m}
  - until: GATE_A
  - {train: T2, at: from_d -690m, toward: toe2, speed: 60km/h}
  - {reach: T1, at: lower 280m}
  - {fault: loss_of_shunt, on: T1}
  - {expect: VANISHED and not GATE_B, within: 1s, for: 1min}
