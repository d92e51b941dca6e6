format: 1
about: A fault that nobody resets keeps the train at the gate for ever. That is safe, and the judge objects.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {fault: lost_detection, on: SW, for: 1s}
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: straight}
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), within: 0.4s, for: 300s}
violations: kept_waiting.GATE_A.T1
