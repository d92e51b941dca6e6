format: 1
about: One of the four ends stalls, so no gate opens.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {fault: stalls, on: SW3}
  - {train: T1, at: from_a -690m, toward: toe1, speed: 60km/h, via: down}
  - {expect: ALIGN_X and not (GATE_A or GATE_B or ALIGN_N or FAULT), within: 0.4s, for: 9.8s}
  - {expect: FAULT and not (GATE_A or GATE_B or ALIGN_N or ALIGN_X), within: 0.4s, for: 60s}
  - expect: T1.stopped
