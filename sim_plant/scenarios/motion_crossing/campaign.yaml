format: 1
about: >-
  One train a run, from either side: it runs through, changes speed, stops and goes on, or backs away. In two
  runs of three something fails at a random moment. campaign-limits.yaml has what is left out here.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 17s
draw:
  side: {one_of: [{near: +, back: east, ahead: west}, {near: '-', back: west, ahead: east}]}
  changes: 20m..880m
  stops: 200m..450m
  turns: 20m..450m
  moment: 0s..90s
steps:
  - {excuse: needless_time, about: 'A slow train, or a fault, keeps the road closed for minutes.'}
  - train: T1
    at: $(near)1190m
    toward: $ahead
    speed: 15km/h..130km/h
    length: 15m..1000m
    acceleration: 0.4km/h/s..1.6km/h/s
    braking: 3.2km/h/s
  - one_of:
      - - meanwhile:
            - one_of:
                - []
                - &visible
                  - wait: $moment
                  - one_of:
                      - {fault: broken_rail, on: {one_of: [ET, WT, IT]}, for: 0.05s..30s}
                      - {fault: {one_of: [dead, dropped]}, on: M, for: 0.05s..30s}
                      - [{excuse: gate_delay}, {lose_link: hut, for: 0.05s..20s}]
                      - [{excuse: gate_delay}, {controller: kill}, {wait: 0s..20s}, {controller: start}]
                - {fault: aged, on: M, value: 0.005/s..0.2/s}
                - {fault: stuck_up, on: M}
                - - until: not (ET and WT)
                  - wait: $moment
                  - one_of:
                      - {fault: loss_of_shunt, on: T1, for: 0.05s..9s}
                      - {fault: poor_shunt, on: T1, value: 0.1s..3s, for: 5s..40s}
              weights: [5, 4, 2, 1, 3]
        - one_of:
            - []
            - [{reach: T1, at: $near$changes}, {drive: T1, speed: 32km/h..130km/h}]
      - - meanwhile: {one_of: [[], *visible], weights: [1, 2]}
        - one_of:
            - [{stop: T1, at: $near$stops}, {until: T1.stopped}, {wait: 0s..60s}, {drive: T1, speed: 20km/h..130km/h}]
            - - {stop: T1, at: $near$turns}
              - until: T1.stopped
              - wait: 0s..60s
              - {drive: T1, speed: 20km/h..130km/h, toward: $back}
          weights: [2, 1]
    weights: [3, 1]
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 2min}
