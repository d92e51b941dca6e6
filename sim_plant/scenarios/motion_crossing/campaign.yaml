format: 1
about: >-
  One train a run, from either side: it runs through, changes speed, stops, or backs away. In half the runs
  something fails at a random moment.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
draw:
  side: {one_of: [{near: +, back: east, ahead: west}, {near: '-', back: west, ahead: east}]}
  stop: 20m..350m
  turn: 50m..850m
steps:
  - {excuse: needless_time, about: 'A slow train, or a fault, keeps the road closed for long.'}
  - {fault: aged, on: M, value: 0.01/s..0.04/s, about: The detector's K is half to twice its setting.}
  - train: T1
    at: $(near)1100m
    toward: $ahead
    speed: 15km/h..130km/h
    length: 15m..1200m
    acceleration: 0.4km/h/s..1.6km/h/s
    braking: 3.2km/h/s..4.5km/h/s
  - meanwhile:
      - wait: 0s..100s
      - one_of:
          - []
          - {fault: loss_of_shunt, on: T1, for: 0.1s..9s}
          - {fault: poor_shunt, on: T1, value: 0.1s..4s, for: 5s..60s}
          - {fault: broken_rail, on: {one_of: [ET, WT, IT]}, for: 0.1s..30s}
          - {fault: dead, on: M, for: 0.1s..30s}
          - {fault: dropped, on: M, for: 0.1s..30s}
          - {fault: stuck_up, on: M, for: 1s..120s}
          - [{lose_link: hut, for: 0.1s..20s}, {excuse: gate_delay}]
          - [{controller: kill}, {excuse: gate_delay}, {wait: 0s..20s}, {controller: start}]
        weights: [8, 1, 1, 1, 1, 1, 1, 1, 1]
  - one_of:
      - []
      - - {reach: T1, at: $near$turn}
        - {drive: T1, speed: 32km/h..130km/h}
      - - {stop: T1, at: $near$stop}
        - until: T1.stopped
        - wait: 0s..80s
        - {drive: T1, speed: 32km/h..130km/h, toward: {one_of: [$ahead, $back], weights: [3, 1]}}
    weights: [2, 1, 1]
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 3min}
