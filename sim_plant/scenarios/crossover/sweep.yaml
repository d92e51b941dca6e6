format: 1
about: A train crosses over. One on the lower track waits and follows it, beside one that goes straight on.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: A1, at: from_a -720m, toward: toe1, speed: 60km/h, via: cross}
  - wait: 5s
  - {train: B1, at: from_d -720m, toward: toe2, speed: 60km/h}
  - until: GATE_B
  - {train: A2, at: from_a -720m, toward: toe1, speed: 60km/h, via: upper, length: 20m}
  - until: A2.gone and B1.gone
