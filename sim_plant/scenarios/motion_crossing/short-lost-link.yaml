format: 1
about: Gates that began to fall in a short loss of the link go on falling when it returns.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - lose_link: hut
  - {expect: gates.falling, within: 1.2s}
  - restore_link: hut
  - {expect: not GATES_RAISE and (gates.falling or gates.down), for: 9s}
  - {expect: XR and gates.up and not lights.on, within: 25s}
violations: gate_delay  # the outputs drop together
