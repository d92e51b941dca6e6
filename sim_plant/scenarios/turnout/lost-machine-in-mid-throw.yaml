format: 1
about: >-
  The link fails while the switch is moving. The module stops the motor, and the unfinished throw is a
  fault.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -500m, toward: toe, via: branch}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.4s, for: 1s}
  - {lose_link: machine, for: 20s}
  - {expect: not SW.moving, within: 1.2s, for: 30s}
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X)}
  - request: {RESET: true}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 4s}
