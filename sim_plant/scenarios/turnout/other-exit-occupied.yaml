format: 1
about: W9. A train that stands on the branch does not hold up one that goes straight on.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: branch 300m, toward: C}
  - {train: T2, at: approach -690m, toward: toe, speed: 60km/h, via: straight}
  - {expect: GATE_A, within: 1s}
  - {until: T2.gone, within: 80s}
