format: 1
about: >-
  A train on each track, from either side and in any weather. The first may gain or lose speed. In most runs
  something fails, at any moment from before the trains enter until the slowest has passed.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
draw:
  tracks: {one_of: [{one: A, two: B}, {one: B, two: A}]}
  first: {one_of: [{side_1: +, end_1: west}, {side_1: '-', end_1: east}]}
  second: {one_of: [{side_2: +, end_2: west}, {side_2: '-', end_2: east}]}
  track: {one_of: [$one, $two], weights: [3, 1]}
  lasts: {one_of: [0.2s..10s, 10s..3min]}
steps:
  - {weather: bed, ballast: 2ohm..100ohm, over: 4min..10min}
  - train: T1
    at: $one $(side_1)4690ft
    toward: $(one)_$end_1
    speed: 10mph..60mph
    length: 60ft..3000ft
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.1mph/s..0.5mph/s
    braking: 0.5mph/s..2mph/s
  - meanwhile:
      - wait: 0s..60s
      - train: T2
        at: $two $(side_2)4690ft
        toward: $(two)_$end_2
        speed: 10mph..60mph
        length: 60ft..3000ft
        shunt: 0.001ohm..0.06ohm
      - {reach: T2, at: $two 0ft}
  - meanwhile:
      - wait: {one_of: [0s..90s, 0s..6min]}
      - one_of:
          - []
          - {fault: {one_of: [frozen, dead, crossed]}, on: $(track)_feed, for: $lasts}
          - {fault: {one_of: [broken_rail, test_shunt]}, on: $(track)_feed, value: -4400ft..4400ft, for: $lasts}
          - {fault: {one_of: [broken_rail, loss_of_shunt]}, on: $(track)_IT, for: $lasts}
          - {fault: poor_shunt, on: T1, value: 0.2s..5s, for: $lasts}
          - {fault: loss_of_shunt, on: T1, for: 0.2s..5s}
          - [{until: T1.gone or $(one).INNER_Zone}, {fault: loss_of_shunt, on: T1, for: 5s..90s}]
          - [{excuse: gate_delay}, {lose_link: hut, for: $lasts}]
          - [{excuse: gate_delay}, {controller: {one_of: [kill, stall]}, for: $lasts}]
        weights: [1, 1, 3, 1, 1, 1, 1, 1, 1]
  - one_of: [[], [{wait: 0s..60s}, {drive: T1, speed: 10mph..60mph}]]
  - {reach: T1, at: $one 0ft}
  - {expect: XR and gates.up, within: 15min}
