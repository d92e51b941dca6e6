format: 1
about: >-
  One train a run over both crossings, from either end and as the weather changes. It may change its speed
  anywhere. In most runs something fails, at any point of its journey.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
draw:
  side:
    one_of:
      - {start: 2300m, ahead: main_west, last: XA, way: -200m..2290m}
      - {start: -2000m, ahead: main_east, last: XB, way: -1990m..500m}
  coupler: {one_of: [AA, A, B, BB]}
  relay: {one_of: [common, repeater, XA, XB]}
  change: -1000m..1600m
steps:
  - {weather: bed, ballast: 4ohm..16ohm, over: 5min..10min}
  - {train: T1, at: $start, toward: $ahead, speed: 20km/h..130km/h, length: 20m..800m, acceleration: 0.1m/s2..0.3m/s2}
  - meanwhile:
      - {reach: T1, at: $way}
      - one_of:
          - []
          - {fault: {one_of: [dead, open_lead]}, on: $(coupler)_coupler}
          - {fault: {one_of: [stuck_up, stuck_down]}, on: $(coupler)_coupler, value: {one_of: [read, check]}}
          - {fault: {one_of: [drift, check_drift]}, on: $(coupler)_coupler, value: -0.3..0.3}
          - {fault: {one_of: [shunt, broken_rail]}, on: $(coupler)_coupler, value: -1000m..1000m}
          - {fault: {one_of: [stuck, frozen]}, on: converter}
          - {fault: {one_of: [bit_low, bit_high, count_low, count_high]}, on: converter, value: 0..15}
          - {fault: {one_of: [line_low, line_high, report_low, report_high]}, on: converter, value: 0..9}
          - {fault: {one_of: [bit_low, bit_high, held_low, held_high]}, on: decoder, value: 1..5}
          - {fault: {one_of: [stuck_down, stuck_up, contact_open, contact_closed]}, on: $(relay)_relay}
          - {fault: loss_of_shunt, on: T1, for: 0.2s..60s}
          - {fault: poor_shunt, on: T1, value: 0.2s..5s}
          - {lose_link: interface, for: 0.2s..30s}
          - [{controller: kill}, {wait: 0s..30s}, {controller: start}]
          - [{controller: stall}, {wait: 0s..30s}, {controller: resume}]
        weights: [4, 1, 1, 2, 2, 1, 2, 1, 1, 1, 1, 1, 1, 1, 1]
  - meanwhile:
      - {reach: T1, at: $change}
      - one_of: [[], {drive: T1, speed: 20km/h..130km/h}]
  - until: $(last)_road.occupied
  - until: not $(last)_road.occupied
