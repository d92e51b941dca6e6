format: 1
about: Each train asks for its own route. The second slows until the first has left the switch.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
always: HEALTH_OK
steps:
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: branch}
  - wait: 22s
  - {train: T2, at: approach -690m, toward: toe, speed: 60km/h, via: straight}
  - order: [SW.reverse, Z5U.occupied, SW.normal, Z4U.occupied]
  - until: T2.gone
measures:
  kept_waiting: {max: 30s}
