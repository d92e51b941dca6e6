format: 1
about: W7. Both come at once, and the one that needs no throw goes first.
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
  - request: {SCADA_X: true}
  - {train: T1, at: from_a -500m, toward: toe1}
  - {train: T2, at: from_d -500m, toward: toe2}
  - {expect: GATE_A and not (GATE_B or ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 20s}
