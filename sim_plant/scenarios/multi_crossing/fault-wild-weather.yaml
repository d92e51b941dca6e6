format: 1
about: A flood takes every reading below what any weather could give. All warn, with the general alarm.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 12s
steps:
  - expect: XA_safety.up and XB_safety.up
  - {weather: bed, ballast: 0.1ohm, over: 80s}
  - {expect: CAUSE == 5 and line.general and not (XA_safety.up or XB_safety.up), within: 85s, for: 3s}
