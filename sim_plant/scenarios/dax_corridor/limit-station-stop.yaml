format: 1
about: >-
  A known limit. A train stops 30 ft short of X2, which opens. It starts again, and X2 has only the time that it
  takes to get there.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 40mph, length: 300ft, acceleration: 0.5mph/s, braking: 2mph/s}
  - {stop: T1, at: 690ft}
  - until: T1.stopped
  - wait: 60s
  - {drive: T1, speed: 60mph}
  - until: X1_road.occupied
measures:
  warning_time.X2_road: {min: 4s, max: 7s}
violations: [warning_time.X2_road, gate_lead.X2_road]
