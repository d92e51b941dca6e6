format: 1
about: B reads a tenth too high, which is within its limits. The maintainer is called, and the roads stay open.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
parameters: {STAND_TIME: 30s}
always: XA_safety.up and XB_safety.up
steps:
  - {fault: drift, on: B_coupler, value: 0.1}
  - {expect: B.DRIFTED and field.ALARM_CODE == 1039, after: 30s, within: 33s}
