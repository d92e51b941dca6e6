format: 1
about: A's decoder relay sticks up, and later down. A warns and alarms, and B stays clear.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 2.5s
always: [XB_safety.up, not XB.ALARM, not line.general]
steps:
  - for way in up down:
      - {fault: stuck_$way, on: XA_relay}
      - {expect: not XA_safety.up and XA_lights.on and field.ALARM_CODE == 16, within: 0.6s}
      - request: {RESET: true}
      - {expect: not XA_safety.up and XA.ALARM, for: 1s, about: A reset does not help while the cause is there}
      - repair: XA_relay
      - wait: 0.3s
      - request: {RESET: true}
      - {expect: XA_safety.up and not XA.ALARM, within: 1s}
