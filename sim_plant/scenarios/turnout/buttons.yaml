format: 1
about: A push is kept for one train. The last push counts, and a cancel or five minutes ends it.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - set: {BUTTON_N: true}
  - wait: 0.5s
  - set: {BUTTON_N: false}
  - set: {BUTTON_X: true}
  - wait: 0.5s
  - set: {BUTTON_X: false}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 10s}
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.6s, for: 3.7s}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 5s}
  - until: T1.gone
  - {train: T2, at: approach -500m, toward: toe}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 10s}
  - set: {BUTTON_X: true}
  - wait: 0.5s
  - set: {BUTTON_X: false}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 2s}
  - set: {CANCEL: true}
  - wait: 0.5s
  - set: {CANCEL: false}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 2s}
  - set: {BUTTON_X: true}
  - wait: 0.5s
  - set: {BUTTON_X: false}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 2s}
  - set: {BUTTON_N: true}
  - wait: 0.5s
  - set: {BUTTON_N: false}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 5s, for: 290s}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 10s, for: 2s}
