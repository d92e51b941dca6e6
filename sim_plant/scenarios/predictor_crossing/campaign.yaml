format: 1
about: >-
  A train on each track, from either side and in any weather. The first may gain or lose speed. In half the runs
  something fails at a random moment.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
draw:
  first: {one_of: [{a_side: +, a_end: A_west}, {a_side: '-', a_end: A_east}]}
  second: {one_of: [{b_side: +, b_end: B_west}, {b_side: '-', b_end: B_east}]}
  feed: {one_of: [A_feed, B_feed]}
steps:
  - {weather: bed, ballast: 2ohm..20ohm, over: 4min..10min}
  - meanwhile:
      - wait: 0s..30s
      - train: T2
        at: B $(b_side)4450ft
        toward: $b_end
        speed: 30mph..60mph
        length: 60ft..1500ft
        shunt: 0.001ohm..0.06ohm
      - {reach: T2, at: B 0ft}
      - {expect: XR and gates.up, within: 5min}
  - meanwhile:
      - wait: 0s..70s
      - one_of:
          - []
          - {fault: {one_of: [frozen, dead, crossed]}, on: $feed, for: 0.2s..20s}
          - {fault: broken_rail, on: $feed, value: -4300ft..4300ft, for: 1s..20s}
          - {fault: loss_of_shunt, on: T1, for: 0.2s..5s}
          - [{excuse: [gate_delay, queue_lead]}, {lose_link: hut, for: 0.2s..10s}]
          - [{excuse: [gate_delay, queue_lead]}, {controller: kill}, {wait: 0s..10s}, {controller: start}]
        weights: [5, 1, 1, 1, 1, 1]
  - train: T1
    at: A $(a_side)4450ft
    toward: $a_end
    speed: 15mph..60mph
    length: 60ft..3000ft
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.1mph/s..0.5mph/s
    braking: 0.5mph/s..2mph/s
  - one_of: [[], [{wait: 0s..30s}, {drive: T1, speed: 15mph..60mph}]]
  - until: A_IT.occupied
  - {expect: XR and gates.up, within: 5min}
