format: 1
about: W3. Only a reset clears a fault.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {train: T1, at: approach -500m, toward: toe, via: straight}
  - {fault: lost_detection, on: SW, for: 1s}
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), within: 0.4s, for: 5s}
  - controller: restart
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), within: 2s, for: 40s}
  - request: {RESET: true}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 2s}
