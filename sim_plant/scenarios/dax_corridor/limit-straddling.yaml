format: 1
about: >-
  A known limit. A train stands over X3 and X2 with its head 30 ft short of X1, and starts again.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 40mph, length: 1300ft, acceleration: 0.5mph/s, braking: 2mph/s}
  - {stop: T1, at: 90ft}
  - until: T1.stopped
  - wait: 60s
  - {drive: T1, speed: 60mph}
  - until: X1_road.occupied
measures:
  warning_time.X1_road: {min: 2s, max: 5s}
violations: [warning_time.X1_road, gate_lead.X1_road]
