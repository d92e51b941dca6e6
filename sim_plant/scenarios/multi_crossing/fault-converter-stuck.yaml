format: 1
about: Every sample is mid-scale, so every ratio is 1 to 1.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 2.5s
steps:
  - expect: XA_safety.up and XB_safety.up
  - {fault: stuck, on: converter}
  - {expect: not (XA_safety.up or XB_safety.up) and XA_lights.on and XB_lights.on, within: 1.5s, for: 1s}
  - expect: XA.ALARM and XB.ALARM and AA.CAUSE == 1 and A.CAUSE == 1 and B.CAUSE == 1 and BB.CAUSE == 1
