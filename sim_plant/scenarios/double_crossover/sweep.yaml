format: 1
about: Two trains ask to cross, and take the diamond in turn.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: A1, at: from_a -720m, toward: toe1, speed: 60km/h, via: down}
  - wait: 5s
  - {train: B1, at: from_d -720m, toward: toe3, speed: 60km/h, via: up}
  - until: B1.gone
