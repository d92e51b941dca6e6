format: 1
about: B's check source opens, and later drifts by a fifth. Each time B warns and alarms, and A stays clear.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 2.5s
always: [XA_safety.up, not XA.ALARM, not line.general]
steps:
  - {fault: stuck_down, on: B_coupler, value: check}
  - {expect: not XB_safety.up and XB_lights.on and XB.ALARM and field.ALARM_CODE == 21, within: 1.5s}
  - repair: B_coupler
  - wait: 1.1s
  - request: {RESET: true}
  - {expect: XA_safety.up and XB_safety.up and ALARM_CODE == 0 and not line.general, within: 2s}
  - {fault: check_drift, on: B_coupler, value: 0.2}
  - {expect: not XB_safety.up and XB_lights.on and XB.CAUSE == 1, within: 1.5s, for: 1s}
