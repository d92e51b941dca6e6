format: 1
about: A contact is bridged in the middle of a throw. The blades cannot be there yet, so it is a fault.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: branch}
  - until: SW.moving
  - wait: 3s
  - {fault: false_detection, on: SW, value: reverse}
  - {expect: FAULT and not GATE_A, within: 0.2s, for: 1min}
