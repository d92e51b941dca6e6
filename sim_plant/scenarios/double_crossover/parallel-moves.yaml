format: 1
about: Both trains go straight on at once.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
always: HEALTH_OK
steps:
  - {train: T1, at: from_a -690m, toward: toe1, speed: 60km/h, via: upper}
  - {train: T2, at: from_d -690m, toward: toe3, speed: 60km/h, via: lower}
  - {expect: GATE_A and GATE_B and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 40s}
  - until: T1.gone and T2.gone
