format: 1
about: W7 to W9. B came first. The switch waits for B to clear its zone, and gate A for B to clear the exit.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: from_d -333m, toward: toe2, speed: 60km/h, length: 65m}
  - {expect: GATE_B and not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 1.8s}
  - request: {SCADA_X: true}
  - {train: T2, at: from_a -500m, toward: toe1}
  - {expect: GATE_B and not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 17.6s}
  - {until: not Z8U, within: 1s}
  - {expect: not (GATE_A or GATE_B or ALIGN_N or ALIGN_X or FAULT), for: 9.5s}
  - {until: Z8U, within: 2s}
  - {expect: not (GATE_A or GATE_B or ALIGN_N or ALIGN_X or FAULT), for: 5.8s}
  - {expect: ALIGN_X and not (GATE_A or GATE_B or ALIGN_N or FAULT), within: 0.6s, for: 3.7s}
  - {expect: not (GATE_A or GATE_B or ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 7s}
  - {until: Z5U, within: 2s}
  - {expect: GATE_A and not (GATE_B or ALIGN_N or ALIGN_X or FAULT), after: 5.8s, within: 6.2s, for: 5s}
