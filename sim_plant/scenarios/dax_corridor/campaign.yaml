format: 1
about: >-
  One train a run over the four crossings, from either end and in any weather, with sticks set by wire or by
  overlay. It may gain or lose speed anywhere. In most runs something fails, anywhere on its way.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
parameters: {PSO: $overlay, GAIN: $gain}
settle: 28s
draw:
  overlay: {one_of: [true, false]}
  side:
    one_of:  # with the places of the head at which something breaks, and at which the speed changes
      - {start: 4850ft, ahead: west, last: X1, breaks: -100ft..4850ft, changes: 100ft..4850ft}
      - {start: -3050ft, ahead: east, last: X4, breaks: -3050ft..1900ft, changes: -3050ft..1700ft}
  setting:
    one_of:  # under 15 mph, a train that gains speed needs GAIN
      - {gain: 0.0, speed: 15mph..60mph}
      - {gain: 0.5, speed: 10mph..60mph}
  n: 1..4
  end: {one_of: [X1, X4]}
  lasts: {one_of: [0.2s..5s, 5s..120s]}
steps:
  - {weather: bed, ballast: 2ohm..10ohm, over: 4min..10min}
  - train: T1
    at: $start
    toward: $ahead
    speed: $speed
    length: 60ft..2000ft
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.1mph/s..0.5mph/s
    braking: 0.5mph/s..2mph/s
  - meanwhile:
      - {reach: T1, at: $breaks}
      - one_of:
          - []
          - {fault: {one_of: [frozen, dead, crossed]}, on: X$(n)_feed, for: $lasts}
          - {fault: {one_of: [broken_rail, test_shunt]}, on: X$(n)_feed, value: -3000ft..3000ft, for: $lasts}
          - {fault: {one_of: [broken_rail, loss_of_shunt]}, on: X$(n)_IT, for: $lasts}
          - fault: {one_of: [cut, stuck_on]}
            on: {one_of: [dax_X1_X2, dax_X1_X3, dax_X1_X4, dax_X4_X3, dax_X4_X2, dax_X4_X1, bidax_X1_X4, bidax_X4_X1]}
            for: $lasts
          - {fault: no_code, on: {one_of: [pso_X1_X4, pso_X4_X1]}, for: $lasts}
          - {fault: {one_of: [dead, low_stuck_on, high_stuck_on]}, on: $(end)_receiver, for: $lasts}
          - {fault: loss_of_shunt, on: T1, for: 0.2s..5s}
          - [{excuse: gate_delay}, {lose_link: X$n, for: $lasts}]
          - [{excuse: gate_delay}, {controller: kill, for: $lasts}]
        weights: [3, 1, 2, 1, 1, 1, 1, 1, 1, 1]
  - one_of: [[], [{reach: T1, at: $changes}, {drive: T1, speed: 10mph..60mph}]]
  - until: $(last)_road.occupied
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 10min}
