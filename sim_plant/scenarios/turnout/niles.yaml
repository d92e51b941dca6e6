format: 1
about: >-
  As at Niles in 2012, a jumper shows normal with the switch at crossing. The true contact gives it away.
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
  - {train: T1, at: approach -800m, toward: toe, speed: 60km/h, via: straight}
  - {expect: FAULT and not (GATE_A or ALIGN_N or ALIGN_X), within: 0.4s, for: 90s}
  - expect: T1.stopped and not Z3U.occupied
