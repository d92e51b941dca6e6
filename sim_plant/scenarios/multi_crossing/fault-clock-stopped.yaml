format: 1
about: The register freezes on each word in turn. No steady word holds a crossing clear.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 2.5s
steps:
  - for word in 11111 11000 10100 00000:
      - {fault: frozen, on: decoder, value: $word}
      - {expect: not (XA_safety.up or XB_safety.up) and line.general, within: 0.31s, for: 3s}
      - expect: XA_lights.on and XB_lights.on and GENERAL and CAUSE == 3
      - repair: decoder
      - wait: 0.3s
      - request: {RESET: true}
      - {expect: XA_safety.up and XB_safety.up and ALARM_CODE == 0 and not line.general, within: 1s}
