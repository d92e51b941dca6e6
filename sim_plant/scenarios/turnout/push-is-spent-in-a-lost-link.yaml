format: 1
about: The link drops as a train passes the gate. The push does not let the next train in.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - set: {BUTTON_N: true}
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h}
  - {reach: T1, at: approach -3m}
  - {lose_link: hut, for: 2s}
  - until: T1.gone
  - {train: T2, at: approach -690m, toward: toe, speed: 60km/h}
  - {expect: HEALTH_OK and not GATE_A, for: 70s}
