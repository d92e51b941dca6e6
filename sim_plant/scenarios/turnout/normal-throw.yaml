format: 1
about: Normal is requested and the switch lies crossing.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - set: {KEY_X: true}
    about: The key puts the switch at crossing, to start from.
  - until: SWX
  - set: {KEY_X: false}
  - wait: 1s
  - request: {SCADA_N: true}
  - {train: T1, at: approach -500m, toward: toe}
  - {expect: ALIGN_N and not (GATE_A or ALIGN_X or FAULT), within: 0.6s, for: 3.7s}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 5s}
  - expect: SW.normal
