format: 1
about: Gates that stay up cannot protect the road. The lights still work, and the maintainer is called.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {fault: jammed, on: gates}
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - until: not XR
  - {expect: not HEALTH_OK and lights.on, within: 25s}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
violations: gate_lead
