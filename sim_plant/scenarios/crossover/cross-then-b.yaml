format: 1
about: W7 and W9. A asked first, so B waits until A has crossed and left the exit.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_X: true}
  - {train: T1, at: from_a -333m, toward: toe1, speed: 60km/h, length: 65m}
  - {expect: ALIGN_X and not (GATE_A or GATE_B or ALIGN_N or FAULT), within: 0.4s, for: 1.8s}
  - {train: T2, at: from_d -500m, toward: toe2}
  - {expect: ALIGN_X and not (GATE_A or GATE_B or ALIGN_N or FAULT), for: 1.8s}
  - {expect: GATE_A and not (GATE_B or ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 15.4s}
  - {until: not Z3U, within: 1s}
  - request: {SCADA_X: false}
  - until: not Z8U
  - order: [Z3U, Z8U]
  - {expect: not (GATE_A or GATE_B or ALIGN_N or ALIGN_X or FAULT), for: 5.8s}
  - {expect: ALIGN_N and not (GATE_A or GATE_B or ALIGN_X or FAULT), within: 0.6s, for: 3.7s}
  - {expect: not (GATE_A or GATE_B or ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 7s}
  - {until: Z5U, within: 2s}
  - {expect: GATE_B and not (GATE_A or ALIGN_N or ALIGN_X or FAULT), after: 5.8s, within: 6.2s, for: 5s}
