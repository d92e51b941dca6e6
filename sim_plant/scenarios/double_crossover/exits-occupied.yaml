format: 1
about: W9. A train stands in each exit. No gate opens, for either route, until its own exit is clear.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T4, at: to_b 300m, toward: B}
  - {train: T5, at: to_c 300m, toward: C}
  - {train: A, at: from_a -200m, toward: toe1}
  - {train: B, at: from_d -200m, toward: toe3}
  - request: {SCADA_N: true, SCADA_N_B: true}
  - {expect: not (GATE_A or GATE_B), for: 20s}
  - request: {SCADA_N: false, SCADA_N_B: false, SCADA_X: true}
  - {expect: not (GATE_A or GATE_B), for: 20s}
  - request: {SCADA_X: false, SCADA_X_B: true}
  - {expect: SW3.reverse and not (GATE_A or GATE_B), for: 20s}
  - {drive: T4, speed: 60km/h}
  - {expect: GATE_B and Z5U.occupied, after: 30s, within: 45s}
