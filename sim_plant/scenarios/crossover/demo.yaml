format: 1
about: Two trains pass side by side. Then one crosses over while another waits for it.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
show: [Z1U, Z2U, Z3U, Z6U, Z7U, Z8U, TRAIN_X, ALIGN_N, ALIGN_X, POINTS.SWN, POINTS.SWX, GATE_A, GATE_B, B2.stopped]
steps:
  - train: A1
    at: from_a -720m
    toward: toe1
    speed: 60km/h
    via: upper
    about: Two trains go straight on, so both gates open.
  - {train: B1, at: from_d -740m, toward: toe2, speed: 60km/h}
  - until: GATE_A and GATE_B
  - until: A1.gone and B1.gone
  - train: A2
    at: from_a -690m
    toward: toe1
    speed: 60km/h
    via: cross
    about: The next on the upper track asks to cross. Both ends are thrown, and then gate A opens.
  - order: [ALIGN_X, SW2.reverse, GATE_A]
  - train: B2
    at: from_d -500m
    toward: toe2
    speed: 60km/h
    about: A train comes on the lower track. It asked later, so it stops at gate B.
  - {until: B2.stopped, within: 1min}
  - until: GATE_B
    about: Once both zones have been clear for 6 s, the switch goes back and gate B opens.
  - {until: not Z8U, within: 20s}
