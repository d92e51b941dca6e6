format: 1
about: W6. A throw is finished although its request goes and the inner approach fills.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {train: T1, at: approach -420m, toward: toe, speed: 36km/h}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 9.8s}
  - request: {SCADA_N: false, SCADA_X: true}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.4s, for: 1.7s}
  - {until: not Z2U, within: 1s}
  - request: {SCADA_X: false}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), for: 1.5s}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.8s, for: 10s}
  - expect: SW.reverse
