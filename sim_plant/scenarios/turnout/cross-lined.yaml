format: 1
about: Crossing is requested and the switch lies crossing.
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
  - request: {SCADA_X: true}
  - {train: T1, at: approach -500m, toward: toe}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 10s}
