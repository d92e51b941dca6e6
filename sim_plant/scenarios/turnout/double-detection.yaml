format: 1
about: W3. Both positions are detected. The fault outlasts its cause, and a reset clears it.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {train: T1, at: approach -500m, toward: toe}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 4.8s}
  - {fault: false_detection, on: SW, value: reverse, for: 5s}
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), within: 0.4s, for: 2s}
  - request: {RESET: true}
    about: Too soon, since both are still detected.
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), for: 8s}
  - expect: not HEALTH_OK
  - request: {RESET: true}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 5s}
