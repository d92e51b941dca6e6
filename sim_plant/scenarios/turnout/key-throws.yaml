format: 1
about: The key closes the gate and throws the switch whatever is requested, but only once it is free.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -200m, toward: toe}
  - request: {SCADA_N: true}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 2s}
  - set: {KEY_AUTO: false, KEY_X: true}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 29.9s}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.6s, for: 3.7s}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 5s}
  - request: {SCADA_N: false, SCADA_X: true}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 2s}
  - set: {KEY_X: false, KEY_N: true}
  - {expect: ALIGN_N and not (GATE_A or ALIGN_X or FAULT), within: 0.6s, for: 3.7s}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 5s}
  - set: {KEY_X: true}
    about: A key that shows both positions moves nothing.
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 5s}
  - set: {KEY_AUTO: true, KEY_N: false, KEY_X: false}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.6s, for: 3.7s}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 5s}
