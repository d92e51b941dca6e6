format: 1
about: >-
  As at Waterloo in 2017, where test wiring left in place hid how the points lay. A force on the detection
  hides its loss in the same way, but it runs out, and it does not outlive a restart.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout_commissioning.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {force: {SWN: true}, for: 30s}
  - {fault: lost_detection, on: SW}
  - {expect: SWN and not FAULT, for: 29s, about: While it lasts the logic cannot know.}
  - {expect: not SWN and FAULT and not GATE_A, within: 2s}
  - {force: {SWN: true}, for: 10min}
  - expect: SWN
  - controller: restart
  - {train: T1, at: approach -800m, toward: toe, speed: 60km/h, via: straight}
  - {expect: not SWN and not GATE_A, for: 90s}
  - expect: T1.stopped
