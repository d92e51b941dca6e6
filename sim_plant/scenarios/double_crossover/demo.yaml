format: 1
about: Two trains both ask to cross, and take the diamond in turn. Then two pass side by side.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
show: [Z2U, Z3U, Z7U, Z8U, ALIGN_N, ALIGN_X, POINTS.SWN, POINTS.SWX, GATE_A, GATE_B, B1.stopped]
steps:
  - train: A1
    at: from_a -720m
    toward: toe1
    speed: 60km/h
    via: down
    about: A asks to cross. All four ends are thrown.
  - until: GATE_A
  - train: B1
    at: from_d -600m
    toward: toe3
    speed: 60km/h
    via: up
    about: B asks to cross the other way. The switch lies for it, but A has the diamond.
  - order: [Z5U.occupied, GATE_B, Z4U.occupied]
  - train: A2
    at: from_a -690m
    toward: toe1
    speed: 60km/h
    via: upper
    about: The next two go straight on together.
  - {train: B2, at: from_d -690m, toward: toe3, speed: 60km/h, via: lower}
  - {until: GATE_A and GATE_B, within: 1min}
  - until: not Z3U
