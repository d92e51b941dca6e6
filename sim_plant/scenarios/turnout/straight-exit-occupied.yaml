format: 1
about: W9. A train stands on the straight track, and the next for it stops at the gate.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: straight 300m, toward: B}
  - {train: T2, at: approach -690m, toward: toe, speed: 60km/h, via: straight}
  - {expect: not GATE_A, for: 70s}
