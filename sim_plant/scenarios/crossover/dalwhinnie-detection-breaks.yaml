format: 1
about: >-
  As at Dalwhinnie in 2021, detection breaks under a train. The switch is not driven again, even after a
  reset.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: from_a -690m, toward: toe1, speed: 60km/h, via: cross}
  - {stop: T1, at: lower 85m}
  - until: T1.stopped
  - request: {SCADA_X: true}
  - {fault: lost_detection, on: SW2}
  - {expect: FAULT and not (GATE_A or GATE_B or ALIGN_N or ALIGN_X), within: 0.4s, for: 40s}
  - request: {RESET: true}
  - {expect: not (GATE_A or GATE_B or ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 40s}
