format: 1
about: After a restart nothing is known of the gate's past, so the whole time lock runs.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -100m, toward: toe, via: straight}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 2s}
  - controller: restart
  - wait: 1s
  - set: {KEY_X: true}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 28.5s}
  - {expect: ALIGN_X and not (GATE_A or ALIGN_N or FAULT), within: 1.5s}
