format: 1
about: SCADA and the train ask for different routes, so neither is set until SCADA's request lapses.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: branch}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 119.8s}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.6s, for: 3.7s}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 2s}
  - {until: T1.gone, within: 2min}
