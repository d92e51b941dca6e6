format: 1
about: W4. The switch goes over by itself. Detection on the other side does not open the gate again.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {train: T1, at: approach -200m, toward: toe}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 4.8s}
  - {fault: runs_away, on: SW, value: reverse}
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), within: 0.4s, for: 4.2s}
  - expect: SWX
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), for: 60s}
