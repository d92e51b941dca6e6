format: 1
about: W9. A train stands on the branch. The next for the branch waits at the gate until it has gone.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: branch}
  - {stop: T1, at: branch 300m}
  - until: T1.stopped
  - {train: T2, at: approach -690m, toward: toe, speed: 60km/h, via: branch}
  - {expect: not GATE_A, for: 70s}
  - {drive: T1, speed: 60km/h}
  - until: Z5U
  - {expect: GATE_A, after: 5.8s, within: 6.2s}
  - {until: T2.gone, within: 2min}
always: HEALTH_OK
