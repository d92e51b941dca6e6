format: 1
about: The test switch works one crossing, with no alarm. A loss of the mains is reported while it lasts.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
always: XB_safety.up
steps:
  - {fault: turned_on, on: XA_TEST, for: 30s}
  - {expect: XA_lights.on and XA_bell.ringing, within: 3s}
  - {expect: ALARM_CODE == 0, for: 27s}
  - expect: XA_gates.down
  - {expect: XA_gates.up and not XA_lights.on, within: 12s}
  - {fault: mains_lost, on: XA_supply, for: 2s}
  - {expect: XA_POWER.MAINS_LOST and field.ALARM_CODE == 18, within: 1s}
  - {expect: ALARM_CODE == 0, within: 3s}
