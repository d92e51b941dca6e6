format: 1
about: W2. The request changes with a train in the inner approach. The switch waits for the time lock.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {train: T1, at: approach -295m, toward: toe, speed: 36km/h}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 9.8s}
  - request: {SCADA_N: false, SCADA_X: true}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 29.9s}
  - expect: T1.stopped
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 0.6s, for: 3.7s}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.6s, for: 2s}
  - {until: Z5U.occupied, within: 1min}
