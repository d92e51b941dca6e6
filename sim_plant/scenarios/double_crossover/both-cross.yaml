format: 1
about: Both ask to cross. The earlier has the diamond, and the other follows with no throw between.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
always: HEALTH_OK and not ALIGN_N
steps:
  - {train: T1, at: from_d -690m, toward: toe3, speed: 60km/h, via: up}
  - wait: 2s
  - {train: T2, at: from_a -690m, toward: toe1, speed: 60km/h, via: down}
  - order: [GATE_B, Z4U.occupied, GATE_A, Z5U.occupied]
