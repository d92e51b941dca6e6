format: 1
about: B is hidden for 5 s in the outer approach. It keeps its route, although A is waiting to cross.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: from_d -500m, toward: toe2}
  - {expect: GATE_B and not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.4s}
  - {train: T2, at: from_a -500m, toward: toe1, via: cross}
  - {fault: loss_of_shunt, on: T1, for: 5s}
  - {expect: GATE_B and not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 30s}
