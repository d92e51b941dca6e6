format: 1
about: >-
  One train a run over the four crossings, from either end and in any weather, with sticks set by wire or by
  overlay. It may gain or lose speed. In half the runs something fails at a random moment.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
parameters: {PSO: $overlay}
settle: 28s
draw:
  overlay: {one_of: [true, false]}
  side: {one_of: [{start: 4850ft, ahead: west, last: X1}, {start: -3050ft, ahead: east, last: X4}]}
  n: 1..4
steps:
  - {weather: bed, ballast: 2ohm..10ohm, over: 4min..10min}
  - meanwhile:
      - wait: 0s..70s
      - one_of:
          - []
          - {fault: {one_of: [frozen, dead, crossed]}, on: X$(n)_feed, for: 0.2s..20s}
          - {fault: broken_rail, on: X$(n)_IT, for: 0.2s..20s}
          - fault: cut
            on: {one_of: [dax_X1_X2, dax_X1_X4, dax_X4_X3, dax_X4_X1, bidax_X1_X4, bidax_X4_X1]}
            for: 0.2s..20s
          - {fault: no_code, on: {one_of: [pso_X1_X4, pso_X4_X1]}, for: 0.2s..20s}
          - {fault: loss_of_shunt, on: T1, for: 0.2s..5s}
          - [{excuse: gate_delay}, {lose_link: X$n, for: 0.2s..10s}]
          - [{excuse: gate_delay}, {controller: kill}, {wait: 0s..10s}, {controller: start}]
        weights: [7, 1, 1, 1, 1, 1, 1, 1]
  - train: T1
    at: $start
    toward: $ahead
    speed: 20mph..60mph
    length: 60ft..2000ft
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.1mph/s..0.5mph/s
    braking: 0.5mph/s..2mph/s
  - one_of: [[], [{wait: 0s..45s}, {drive: T1, speed: 20mph..60mph}]]
  - until: $(last)_road.occupied
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 5min}
