format: 1
about: W9. A train that has crossed stands in Z5. Neither gate opens towards it, but A may go straight on.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: from_a -690m, toward: toe1, speed: 60km/h, via: cross}
  - {stop: T1, at: lower 300m}
  - until: T1.stopped
  - {train: T2, at: from_d -690m, toward: toe2, speed: 60km/h}
  - {train: T3, at: from_a -690m, toward: toe1, speed: 60km/h, via: upper}
  - {until: T3.gone, within: 90s}
  - {train: T4, at: from_a -690m, toward: toe1, speed: 60km/h, via: cross}
  - {expect: not (GATE_A or GATE_B), for: 60s}
  - {drive: T1, speed: 60km/h}
  - {until: T2.gone and T4.gone, within: 4min}
always: HEALTH_OK
measures:
  clear_into_occupied: {max: 0.3s}
