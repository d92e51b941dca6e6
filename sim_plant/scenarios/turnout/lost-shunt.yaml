format: 1
about: W5. The train on the switch is hidden for 5 s. The timer alone holds the switch, and the gate behind.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
parameters: {SEQUENCE_CHECK: false}
steps:
  - {train: T1, at: straight 90m, toward: B, length: 65m}
  - until: not Z3U
  - {train: T2, at: approach -500m, toward: toe}
  - request: {SCADA_X: true}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 10s}
  - {fault: loss_of_shunt, on: T1, for: 5.4s}
  - {expect: Z3U, within: 1s}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 10s}
  - {drive: T1, speed: 60km/h, toward: B}
  - until: Z3U
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 5.8s}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.6s, for: 3.7s}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 5s}
