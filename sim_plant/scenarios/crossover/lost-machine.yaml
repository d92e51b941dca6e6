format: 1
about: >-
  With the machine module lost the gates close and the train stops. It is no fault, and traffic resumes.
ladder: ../../../ladder/crossover.yaml
map: ../../../io_maps/crossover.yaml
layout: ../../layouts/crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
always: not FAULT
steps:
  - {train: T1, at: from_a -690m, toward: toe1, speed: 60km/h, via: upper}
  - {expect: field.GATE_A, within: 1s, for: 5s}
  - lose_link: machine
  - {expect: not (field.GATE_A or field.HEALTH_OK or field.ALIGN_N or field.ALIGN_X), within: 1.2s, for: 1min}
  - expect: T1.stopped and not Z3U.occupied
  - restore_link: machine
  - {expect: field.GATE_A and field.HEALTH_OK, after: 6s, within: 9s}
  - {until: T1.gone, within: 2min}
