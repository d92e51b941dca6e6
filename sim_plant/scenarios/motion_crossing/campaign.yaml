format: 1
about: >-
  One train a run, from either side. It runs through, changes speed, stops and goes on, or backs away, and in most
  runs something fails at a random moment. A short warning is excused only where docs/crossing.md gives it as a
  limit, and the report counts those runs.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 17s
draw:
  side: {one_of: [{near: +, back: east, ahead: west}, {near: '-', back: west, ahead: east}]}
  # Only a slower train can brake for a place far out.
  kind: {one_of: [{pace: 15km/h..80km/h, stops: 200m..880m}, {pace: 15km/h..130km/h, stops: 200m..450m}], weights: [1, 3]}
  changes: 20m..880m
  close: 20m..200m
  moment: {one_of: [0s..40s, 0s..120s, 0s..300s]}
steps:
  - {excuse: needless_time, about: 'A slow train, or a fault, keeps the road closed for minutes.'}
  - train: T1
    at: $(near)1190m
    toward: $ahead
    speed: $pace
    length: 15m..1000m
    acceleration: 0.4km/h/s..1.6km/h/s
    braking: 3.2km/h/s
  - one_of:
      # At a steady speed.
      - meanwhile:
          - wait: $moment
          - one_of:
              - &harmless
                one_of:
                  - []
                  - {fault: broken_rail, on: {one_of: [ET, WT, IT]}, for: 0.05s..30s}
                  - {fault: loss_of_shunt, on: {one_of: [ET, WT, IT]}, for: 0.05s..5min}
                  - {fault: {one_of: [dead, dropped]}, on: M, for: 0.05s..30s}
                  - [{excuse: gate_delay}, {lose_link: hut, for: 0.05s..20s}]
                  - [{excuse: gate_delay}, {controller: kill, for: 0.05s..20s}]
              - &detector {one_of: [{fault: stuck_up, on: M}, {fault: aged, on: M, value: 0.005/s..0.2/s}]}
              - &short_loss
                one_of:
                  - {fault: loss_of_shunt, on: T1, for: 0.05s..4s}
                  - {fault: poor_shunt, on: T1, value: 0.1s..3s, for: 5s..40s}
              - &long_loss
                - &limit {excuse: [warning_time, gate_lead, unwarned_time]}
                - {fault: loss_of_shunt, on: T1, for: 4s..30s}
            weights: [6, 2, 2, 1]
      # With a change of speed.
      - - meanwhile:
            - wait: $moment
            - {one_of: [*harmless, [*limit, *detector], *short_loss, *long_loss], weights: [6, 2, 2, 1]}
        - {reach: T1, at: $near$changes}
        - {drive: T1, speed: 15km/h..130km/h}
      # With a stop.
      - - meanwhile:
            - wait: $moment
            - {one_of: [*harmless, [*limit, *detector], [*limit, *short_loss], *long_loss], weights: [6, 2, 2, 1]}
        - one_of: [{stop: T1, at: $near$stops}, [*limit, {stop: T1, at: $near$close}]]
          weights: [3, 1]
        - until: T1.stopped
        - wait: 0s..90s
        - one_of: [{drive: T1, speed: 15km/h..130km/h}, {drive: T1, speed: 15km/h..130km/h, toward: $back}]
          weights: [3, 1]
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 3min}
