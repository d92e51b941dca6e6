format: 1
about: BB's coupler is dead, so the crossings that it announces warn.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 2.5s
always: not (XA.ALARM or XB.ALARM or line.general)
steps:
  - expect: XA_safety.up and XB_safety.up
  - {fault: dead, on: BB_coupler}
  - {expect: BB.ALARM and field.ALARM_CODE == 1043 and not (XA_safety.up or XB_safety.up), within: 1.5s, for: 1s}
