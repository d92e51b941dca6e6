format: 1
about: A's crossing is cancelled with A close. B needs no throw, and must still wait for A's time lock.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_X: true}
  - {train: T1, at: from_a -200m, toward: toe1}
  - {expect: GATE_A and not (GATE_B or ALIGN_N or ALIGN_X or FAULT), within: 5s}
  - {train: T2, at: from_d -500m, toward: toe3, via: up}
  - {expect: GATE_A and not (GATE_B or ALIGN_N or ALIGN_X or FAULT), for: 5s}
  - request: {SCADA_X: false}
  - {expect: not (GATE_A or GATE_B or ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 29.8s}
  - {expect: GATE_B and not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 5s}
