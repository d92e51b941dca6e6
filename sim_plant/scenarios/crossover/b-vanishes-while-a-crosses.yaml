format: 1
about: The train at gate B vanishes while another is crossing Z8. That one is not taken for it.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: from_a -690m, toward: toe1, speed: 60km/h, via: cross}
  - wait: 2s
  - {train: T2, at: from_d -200m, toward: toe2}
  - until: not Z8U
  - {fault: loss_of_shunt, on: T2}
  - until: T1.gone
  - {train: T3, at: from_d -600m, toward: toe2}
  - {expect: VANISHED and not GATE_B, for: 1min}
