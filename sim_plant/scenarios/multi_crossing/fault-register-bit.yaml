format: 1
about: Each line from the register sticks at 0, and then at 1.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 2.5s
tables:
  HIGH: |
    bit | a_warns | b_warns
    1   | false   | false
    2   | false   | true
    3   | true    | false
    4   | true    | true
    5   | true    | true
steps:
  - for bit in 1..5:
      - {fault: bit_low, on: decoder, value: $bit}
      - {expect: not (XA_safety.up or XB_safety.up) and line.general and GENERAL, within: 0.5s, for: 0.3s}
      - repair: decoder
      - wait: 0.3s
      - request: {RESET: true}
      - {expect: XA_safety.up and XB_safety.up and ALARM_CODE == 0 and not line.general, within: 1s}
  - for HIGH:
      - {fault: bit_high, on: decoder, value: $bit}
      - wait: 0.5s
      - {expect: (XA_safety.up xor $a_warns) and (XB_safety.up xor $b_warns) and not line.general, for: 0.3s}
      - expect: not ((XA.ALARM xor $a_warns) or (XB.ALARM xor $b_warns))
      - repair: decoder
      - wait: 0.3s
      - request: {RESET: true}
      - {expect: XA_safety.up and XB_safety.up and ALARM_CODE == 0 and not line.general, within: 1s}
