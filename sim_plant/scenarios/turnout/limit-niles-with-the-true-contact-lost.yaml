format: 1
about: >-
  A known limit. With the true contact lost too and the fault reset, the detection lies consistently. No
  logic can know, and the train takes the wrong track.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - set: {KEY_X: true}
    about: The key puts the switch at crossing, to start from.
  - until: SWX
  - set: {KEY_X: false}
  - wait: 1s
  - {fault: false_detection, on: SW, value: normal}
  - {fault: lost_detection, on: SW}
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), within: 0.4s, for: 2s}
  - request: {RESET: true}
  - {train: T1, at: approach -800m, toward: toe, speed: 60km/h, via: straight}
  - {until: Z5U.occupied, within: 1min}
violations: wrong_switch
