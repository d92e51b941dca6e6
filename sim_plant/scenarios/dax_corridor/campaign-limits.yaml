format: 1
about: >-
  The known limit. A train stops anywhere between the ends, clear of the roads or over one or two of them, and
  goes on. A warning may be short here, and the report counts how often. No road may be open under the train.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/$layout.yaml
parameters: {SPACING: $spacing, THROUGH: $through, CLEAR_TIME: $clear, GAIN: 0.5}
settle: 28s
draw:
  site:
    one_of:
      - {layout: dax_corridor, spacing: 600ft, through: true, clear: 15s, start: 4850ft, stands: 70ft..1800ft}
      - {layout: dax_corridor_at_island, spacing: 1020ft, through: false, clear: 15s, start: 6110ft, stands: 70ft..3060ft}
      - {layout: dax_corridor_short, spacing: 1500ft, through: false, clear: 30s, start: 7550ft, stands: 70ft..4500ft}
      - {layout: dax_corridor_gap, spacing: 2400ft, through: false, clear: 60s, start: 10250ft, stands: 70ft..7200ft}
steps:
  - excuse: [warning_time, gate_lead]
  - {weather: bed, ballast: 2ohm..10ohm, over: 4min..10min}
  - train: T1
    at: $start
    toward: west
    speed: 20mph..45mph
    length: 60ft..2000ft
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.1mph/s..0.5mph/s
    braking: 1mph/s..2mph/s
  - {stop: T1, at: $stands}
  - until: T1.stopped
  - wait: 0s..120s
  - {drive: T1, speed: 15mph..60mph}
  - until: X1_road.occupied
