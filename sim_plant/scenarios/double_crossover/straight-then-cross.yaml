format: 1
about: A goes straight on first, and B crosses behind it.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: from_a -690m, toward: toe1, speed: 60km/h, via: upper}
  - wait: 2s
  - {train: T2, at: from_d -690m, toward: toe3, speed: 60km/h, via: up}
  - order: [GATE_A, Z4U.occupied, ALIGN_X, GATE_B]
  - {until: T2.gone, within: 2min}
