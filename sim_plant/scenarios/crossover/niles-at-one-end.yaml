format: 1
about: One end of the crossover shows both positions. No reset clears the fault until the bridge is gone.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {fault: false_detection, on: SW2, value: reverse}
  - {expect: FAULT, within: 0.4s}
  - {train: T1, at: from_a -690m, toward: toe1, speed: 60km/h, via: cross}
  - request: {RESET: true}
  - {expect: FAULT and not (GATE_A or GATE_B or ALIGN_N or ALIGN_X), for: 60s}
  - repair: SW2
  - wait: 1s
  - request: {RESET: true}
  - {expect: GATE_A and SW1.reverse and SW2.reverse, within: 40s}
  - {until: T1.gone, within: 2min}
