format: 1
about: A's lead opens. Its ratio is still 4 to 1, but it reads far above the others.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 2.5s
always: [WEATHER.SHARE > 0.995 and WEATHER.SHARE < 1.005, not A.BAD_RATIO]
steps:
  - expect: XA_safety.up and XB_safety.up
  - {fault: open_lead, on: A_coupler}
  - {expect: not XA_safety.up and XA.CAUSE == 2 and XB_safety.up, within: 1.5s, for: 2s}
  - repair: A_coupler
  - wait: 1.1s
  - request: {RESET: true}
  - {expect: XA_safety.up and XB_safety.up and ALARM_CODE == 0 and not line.general, within: 2s}
  - {fault: broken_rail, on: A_coupler, value: -100m, about: B senses the same rail}
  - {expect: not XA_safety.up and XA.CAUSE == 2, within: 1.5s, for: 2s}
