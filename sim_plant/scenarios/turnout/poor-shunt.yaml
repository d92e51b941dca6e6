format: 1
about: A train whose shunt comes and goes keeps its gate open all along the approach.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: straight}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s}
  - {fault: poor_shunt, on: T1, value: 2s}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), for: 20s}
