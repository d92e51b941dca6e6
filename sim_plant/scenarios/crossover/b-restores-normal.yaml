format: 1
about: A train at gate B is its own request for normal.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - set: {KEY_X: true}
    about: The key puts the switch at crossing, to start from.
  - until: SW1X
  - set: {KEY_X: false}
  - wait: 1s
  - {train: T1, at: from_d -500m, toward: toe2}
  - {expect: ALIGN_N and not (GATE_A or GATE_B or ALIGN_X or FAULT), within: 0.6s, for: 3.7s}
  - {expect: GATE_B and not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 5s}
