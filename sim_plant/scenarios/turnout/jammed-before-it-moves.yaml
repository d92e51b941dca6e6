format: 1
about: The switch cannot leave its position. While it is driven, its detection opens no gate.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {fault: jammed, on: SW}
  - request: {SCADA_X: true}
  - {train: T1, at: approach -500m, toward: toe}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.4s, for: 2s}
  - request: {SCADA_X: false, SCADA_N: true}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), for: 7.5s}
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), within: 0.8s, for: 5s}
