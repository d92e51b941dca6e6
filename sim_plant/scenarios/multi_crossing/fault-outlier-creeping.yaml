format: 1
about: B's reading sinks more slowly than any train comes, and its ratio stays right. It is an outlier.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 12s
parameters: {LEAST_SPEED: 7m/s}  # so that the story can be short
always: [XA_safety.up, WEATHER.SHARE > 0.99]
steps:
  - for thousandths in 10..160:
      - {fault: drift, on: B_coupler, value: -$(thousandths)e-3}
      - wait: 0.6s
  - {expect: XB.CAUSE == 3 and not XB_safety.up, within: 5s}
