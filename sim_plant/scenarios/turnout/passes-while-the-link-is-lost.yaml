format: 1
about: >-
  A light engine crosses the whole switch zone while the link is down. It is found beyond, so nothing is held.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: straight, length: 20m}
  - {reach: T1, at: approach -3m}
  - {lose_link: hut, for: 10s}
  - until: T1.gone
  - {train: T2, at: approach -690m, toward: toe, speed: 60km/h, via: branch}
  - {until: T2.gone and HEALTH_OK, within: 80s}
