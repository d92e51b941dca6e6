format: 1
about: Both trains go straight on at once. Each needs only its own zone.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {train: T1, at: from_a -500m, toward: toe1}
  - {train: T2, at: from_d -333m, toward: toe2, speed: 60km/h}
  - {expect: GATE_A and GATE_B and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 19.5s}
  - {until: not Z8U, within: 1s}
  - {expect: GATE_A and not (GATE_B or ALIGN_N or ALIGN_X or FAULT), for: 20s}
