format: 1
about: >-
  Two trains a run, so that the second meets whatever the first left in the relays. It follows closely, or comes
  the other way as soon as the first has gone. In most runs something fails at a random moment.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 17s
draw:
  side: {one_of: [{near: +, far: '-', back: east, ahead: west}, {near: '-', far: +, back: west, ahead: east}]}
  pace: 50km/h..130km/h
steps:
  - excuse: needless_time
  - {train: T1, at: $(near)910m, toward: $ahead, speed: $pace, length: 15m..200m}
  - meanwhile:
      - wait: 0s..150s
      - one_of:
          - []
          - {fault: broken_rail, on: {one_of: [ET, WT, IT]}, for: 0.05s..30s}
          - {fault: {one_of: [dead, dropped]}, on: M, for: 0.05s..30s}
          - {fault: loss_of_shunt, on: T1, for: 0.05s..9s}
          - {fault: stuck_up, on: M}
          - [{excuse: gate_delay}, {lose_link: hut, for: 0.05s..20s}]
          - [{excuse: gate_delay}, {controller: kill}, {wait: 0s..20s}, {controller: start}]
        weights: [3, 2, 1, 1, 1, 1, 1]
  - one_of:
      - - {reach: T1, at: $(near)650m}
        - wait: 0s..70s
        - {train: T2, at: $(near)910m, toward: $ahead, speed: 32km/h..$pace, length: 15m..400m}
      - - until: T1.gone
        - {train: T2, at: $(far)910m, toward: $back, speed: 32km/h..130km/h, length: 15m..400m}
    weights: [3, 1]
  - until: T1.gone and T2.gone
  - {expect: XR and gates.up and not lights.on, within: 3min}
