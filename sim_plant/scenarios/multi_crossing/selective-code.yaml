format: 1
about: Only A is due, so only its word is left out.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
always: [ALARM_CODE == 0, not line.general, XB_safety.up]
steps:
  - {train: T1, at: -2000m, toward: main_east, speed: 100km/h, length: 200m}
  - until: not XA.CLEAR
  - {expect: field.WORD != 24 and not XA_relay.up, for: 3s}
  - order: [field.WORD == 31, field.WORD == 20]
  - {expect: XA_lights.on and not XB_lights.on, for: 3s}
