format: 1
about: Some runs fail, so that failures are reported and saved.
ladder: ladder/motion_crossing.yaml
map: io_maps/motion_crossing.yaml
layout: sim_plant/layouts/motion_crossing.yaml
seed: 3
settle: 20s
draw:
  side: {one_of: [{start: 1000m, ahead: west}, {start: -1000m, ahead: east}]}
  lasts: 1s..8s
steps:
  - {train: T1, at: $start, toward: $ahead, speed: 40km/h..120km/h, length: 20m..600m}
  - meanwhile:
      - wait: 10s..60s
      - one_of:
          - []
          - {fault: broken_rail, on: {one_of: [ET, WT, IT]}, for: $lasts}
          - [{excuse: gate_delay}, {lose_link: hut, for: $lasts}]
        weights: [2, 1, 1]
  - until: T1.gone
  - {until: gates.up, within: 1min, timed: reopening}
measures:
  warning_time: {max: 40s}
