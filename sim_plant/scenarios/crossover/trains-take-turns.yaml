format: 1
about: W7. Trains queue at both gates. Each that enters hands the switch to the other side.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: A1, at: from_a -400m, toward: toe1, speed: 60km/h, via: cross}
  - wait: 2s
  - {train: B1, at: from_d -690m, toward: toe2, speed: 60km/h}
  - {train: A2, at: from_a -690m, toward: toe1}
  - order: [GATE_A, not Z3U, GATE_B]
  - {train: B2, at: from_d -690m, toward: toe2}
  - request: {SCADA_X: true}
  - order: [not Z8U, ALIGN_X, GATE_A]
  - {drive: A2, speed: 60km/h}
  - until: not Z3U
  - {expect: GATE_B, within: 1min}
