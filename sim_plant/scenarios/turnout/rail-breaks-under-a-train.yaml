format: 1
about: A rail breaks under a train, so its zone never clears. An alarm says so.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: straight}
  - until: not Z4U
  - {fault: broken_rail, on: Z4U}
  - {expect: Z4U_STAYS_DOWN, after: 299s, within: 301s}
