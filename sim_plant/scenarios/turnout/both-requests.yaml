format: 1
about: W1. Two requests at once count as none.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true, SCADA_X: true}
  - {train: T1, at: approach -500m, toward: toe}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 5s}
  - request: {SCADA_N: false}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.6s, for: 3.7s}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 5s}
