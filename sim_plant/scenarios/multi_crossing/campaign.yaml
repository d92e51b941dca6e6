format: 1
about: >-
  One train a run over both crossings, from either end and as the weather changes. In half the runs a part of
  the shared equipment fails for good at a random moment.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
draw:
  side:
    one_of:
      - {start: 2300m, ahead: main_west, last: XA}
      - {start: -2000m, ahead: main_east, last: XB}
  coupler: {one_of: [AA, A, B, BB]}
  relay: {one_of: [common, repeater, XA, XB]}
steps:
  - {weather: bed, ballast: 4ohm..16ohm, over: 5min..10min}
  - meanwhile:
      - wait: 0s..70s
      - one_of:
          - []
          - {fault: {one_of: [dead, open_lead]}, on: $(coupler)_coupler}
          - {fault: {one_of: [stuck_up, stuck_down]}, on: $(coupler)_coupler, value: {one_of: [read, check]}}
          - {fault: {one_of: [stuck, frozen]}, on: converter}
          - {fault: {one_of: [bit_low, bit_high]}, on: converter, value: 0..15}
          - {fault: {one_of: [line_low, line_high]}, on: converter, value: 0..9}
          - {fault: {one_of: [bit_low, bit_high]}, on: decoder, value: 1..5}
          - {fault: {one_of: [stuck_down, stuck_up, contact_open, contact_closed]}, on: $(relay)_relay}
          - {fault: loss_of_shunt, on: T1, for: 0.2s..5s}
          - {lose_link: interface, for: 0.2s..10s}
          - [{controller: kill}, {wait: 0s..10s}, {controller: start}]
        weights: [10, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]
  - {train: T1, at: $start, toward: $ahead, speed: 50km/h..130km/h, length: 20m..600m, acceleration: 0.1m/s2..0.3m/s2}
  - one_of: [[], [{wait: 0s..50s}, {drive: T1, speed: 40km/h..130km/h}]]
  - until: $(last)_road.occupied
  - until: not $(last)_road.occupied
