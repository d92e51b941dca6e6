format: 1
about: >-
  A train begins to gain speed anywhere, in corridors of four lengths. Set GAIN to 0 to see what that setting is
  for.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/$layout.yaml
parameters: {SPACING: $spacing, THROUGH: $through, CLEAR_TIME: $clear, GAIN: 0.5}
settle: 28s
draw:
  site:
    one_of:
      - {layout: dax_corridor, spacing: 600ft, through: true, clear: 15s, start: 4850ft, gains: 100ft..4800ft}
      - {layout: dax_corridor_at_island, spacing: 1020ft, through: false, clear: 15s, start: 6110ft, gains: 100ft..6060ft}
      - {layout: dax_corridor_short, spacing: 1500ft, through: false, clear: 30s, start: 7550ft, gains: 100ft..7500ft}
      - {layout: dax_corridor_gap, spacing: 2400ft, through: false, clear: 60s, start: 10250ft, gains: 100ft..10200ft}
steps:
  - {weather: bed, ballast: 2ohm..10ohm, over: 4min..10min}
  - train: T1
    at: $start
    toward: west
    speed: 10mph..50mph
    length: 60ft..2000ft
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.1mph/s..0.5mph/s
  - {reach: T1, at: $gains}
  - {drive: T1, speed: 60mph}
  - until: X1_road.occupied
