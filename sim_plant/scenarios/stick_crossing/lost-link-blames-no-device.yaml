format: 1
about: Inputs that read 0 for want of a link say nothing of the lamps, the bell, the gates or the battery.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {lose_link: hut, for: 1min}
  - wait: 1min
  - {expect: gates.up and not lights.on and HEALTH_OK, within: 20s}
violations: gate_delay  # the outputs drop together
