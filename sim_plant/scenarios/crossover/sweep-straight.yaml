format: 1
about: >-
  A light engine on the lower track comes first, and a train waits to cross behind it. Another goes straight
  on.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: B1, at: from_d -720m, toward: toe2, speed: 60km/h, length: 20m}
  - wait: 5s
  - {train: A1, at: from_a -720m, toward: toe1, speed: 60km/h, via: cross}
  - until: Z5U.occupied and B1.gone
  - {train: A2, at: from_a -720m, toward: toe1, speed: 60km/h, via: upper}
  - until: A2.gone
