format: 1
about: A short appears near B with no approach. It is neither a train nor the weather.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 8s
always: WEATHER.SHARE > 0.98
steps:
  - expect: XA_safety.up and XB_safety.up
  - {fault: shunt, on: B_coupler, value: 100m}
  - {expect: not XB_safety.up and XB_lights.on and XB.CAUSE == 3 and not B.TRAIN, within: 5s, for: 30s}
