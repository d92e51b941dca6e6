format: 1
about: A light engine crosses. A train that goes straight on waits for the switch, and for the same exit.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: B1, at: from_d -720m, toward: toe3, speed: 60km/h, via: up, length: 20m}
  - wait: 5s
  - {train: A1, at: from_a -720m, toward: toe1, speed: 60km/h, via: upper}
  - until: A1.gone
