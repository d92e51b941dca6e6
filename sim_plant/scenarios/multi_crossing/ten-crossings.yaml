format: 1
about: Ten crossings share one register. A fault of one decoder relay warns that crossing alone.
ladder: ../../../ladder/multi_crossing_ten.yaml
map: ../../../io_maps/multi_crossing_ten.yaml
layout: ../../layouts/multi_crossing_ten.yaml
settle: 3.5s
tables:
  OTHERS: XA XB XC XD XE XF XH XI XJ
always: [$(OTHERS)_safety.up, not line.general, not converter.clashed]
steps:
  - until: WORD == 3
  - until: WORD == 0
  - order: [WORD == 31, WORD == 24, WORD == 20, WORD == 18, WORD == 17, WORD == 12,
            WORD == 10, WORD == 9, WORD == 6, WORD == 5, WORD == 3]
  - expect: XG_safety.up
  - {fault: stuck_up, on: XG_relay}
  - {expect: XG_lights.on and field.ALARM_CODE == 76, within: 2s, for: 1s}
