format: 1
about: Two trains take different routes. Then the switch stalls, and a third waits for the maintainer.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
show: [Z1U, Z2U, Z3U, TRAIN_N, TRAIN_X, ALIGN_N, ALIGN_X, SWN, SWX, GATE_A, FAULT, T3.stopped]
steps:
  - train: T1
    at: approach -720m
    toward: toe
    speed: 60km/h
    via: branch
    about: A train asks for the branch. The switch is thrown, and only then does the gate open.
  - order: [ALIGN_X, SW.reverse, GATE_A]
  - until: not Z3U
  - train: T2
    at: approach -690m
    toward: toe
    speed: 60km/h
    via: straight
    about: The next asks to go straight on. The switch waits until its zone has been clear for 6 s.
  - order: [Z3U, ALIGN_N, GATE_A]
  - until: Z4U.occupied and Z3U
  - {fault: stalls, on: SW}
  - train: T3
    at: approach -500m
    toward: toe
    speed: 60km/h
    via: branch
    about: For the third the switch stalls. That is a fault, and the train stops at the gate.
  - until: FAULT and T3.stopped
  - repair: SW
  - request: {RESET: true}
    about: The maintainer frees the switch and resets the fault.
  - {until: Z5U.occupied, within: 1min}
