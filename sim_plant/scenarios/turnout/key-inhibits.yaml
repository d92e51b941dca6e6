format: 1
about: With the key out of automatic the switch stays as it lies, and trains may still pass that way.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - set: {KEY_AUTO: false}
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: straight}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s}
  - until: T1.gone
  - {train: T2, at: approach -690m, toward: toe, speed: 60km/h, via: branch}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 70s}
  - set: {KEY_AUTO: true}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.6s, for: 3.7s}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 2s}
