format: 1
about: W6. The switch jams midway. The motor is stopped, and after a repair and a reset it tries again.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {fault: stalls, on: SW}
  - request: {SCADA_X: true}
  - {train: T1, at: approach -500m, toward: toe}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.4s, for: 9.8s}
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), within: 0.4s, for: 20s}
  - repair: SW
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), for: 5s}
  - request: {RESET: true}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.4s}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 2.5s, for: 5s}
