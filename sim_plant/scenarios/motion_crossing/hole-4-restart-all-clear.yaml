format: 1
about: With the track clear, a restart closes the road for less than 16 s.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - controller: restart
  - expect: not XR and lights.on
  - {expect: XR, after: 5s, within: 16s}
  - {expect: gates.up and not lights.on and HEALTH_OK, within: 7s}
violations: gate_delay  # the outputs drop together
