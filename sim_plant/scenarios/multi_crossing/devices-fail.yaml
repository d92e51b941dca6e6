format: 1
about: Each failure of a lamp, the bell, the gates or the power is found, at the latest by the test switch, and named.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
tables:
  FAILURES: |
    fault              | part      | alarm                           | code
    dark               | XB_lights | XB_ROAD_SIDE.LAMP_OUT           | 27
    left_out           | XB_lights | XB_ROAD_SIDE.LAMP_OUT           | 27
    right_out          | XB_lights | XB_ROAD_SIDE.LAMP_OUT           | 27
    left_proving_stuck | XB_lights | XB_ROAD_SIDE.LAMP_PROVING_STUCK | 27
    silent             | XB_bell   | XB_ROAD_SIDE.BELL_SILENT        | 27
    jammed             | XB_gates  | XB_ROAD_SIDE.GATES_FAILED       | 27
    up_contact_welded  | XB_gates  | XB_ROAD_SIDE.GATES_FAILED       | 27
    battery_failed     | XB_supply | XB_POWER.BATTERY_LOW            | 28
always: XA_safety.up and not XA.ALARM
steps:
  - excuse: [gate_delay, unlit_gate_time]  # with the lamps dark
  - for FAILURES:
      - {fault: $fault, on: $part}
      - wait: 6s
      - {fault: turned_on, on: XB_TEST}
      - {expect: $alarm and field.ALARM_CODE == $code, within: 24s}
      - repair: $part
      - repair: XB_TEST
      - wait: 10s
      - expect: $alarm
      - request: {SYS.ACKNOWLEDGE: true}
      - {expect: ALARM_CODE == 0 and XB_gates.up, within: 1s}
