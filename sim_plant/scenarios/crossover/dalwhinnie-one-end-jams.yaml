format: 1
about: As at Dalwhinnie in 2021, one end stays behind. Each end is detected, so no gate opens.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {fault: jammed, on: SW2}
  - {train: T1, at: from_a -690m, toward: toe1, speed: 60km/h, via: cross}
  - {expect: ALIGN_X and not (GATE_A or GATE_B or ALIGN_N or FAULT), within: 0.4s, for: 9.8s}
  - {expect: FAULT and not (GATE_A or GATE_B or ALIGN_N or ALIGN_X), within: 0.4s, for: 60s}
  - expect: T1.stopped and SW1.reverse and SW2.normal
