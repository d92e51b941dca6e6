format: 1
about: A broken rail in an approach looks like a train that never moves, so the road stays closed.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {fault: broken_rail, on: ET}
  - {expect: not XR, within: 0.2s, for: 90s}
  - repair: ET
  - {expect: XR, after: 5s, within: 16s}
