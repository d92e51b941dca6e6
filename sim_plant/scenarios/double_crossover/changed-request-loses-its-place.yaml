format: 1
about: A came first, but changes its request. B's open gate is not taken away.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {train: T1, at: from_a -500m, toward: toe1}
  - wait: 2s
  - {train: T2, at: from_d -500m, toward: toe3, via: lower}
  - {expect: GATE_A and GATE_B and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 2s}
  - request: {SCADA_N: false, SCADA_X: true}
  - {expect: GATE_B and not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 40s}
