format: 1
about: >-
  A known limit. A train stops just inside X4 until the run-on has ended, and then gains speed where no end sees
  its head.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_gap.yaml
parameters: {SPACING: 2400ft, THROUGH: false, CLEAR_TIME: 60s}
settle: 28s
steps:
  - {train: T1, at: 10250ft, toward: west, speed: 40mph, length: 200ft, acceleration: 0.5mph/s, braking: 2mph/s}
  - {stop: T1, at: 6900ft}
  - until: T1.stopped
  - wait: 60s
  - {drive: T1, speed: 60mph}
  - until: X1_road.occupied
measures:
  warning_time.X3_road: {min: 7s, max: 10s}
  warning_time.X2_road: {min: 4s, max: 6s}
violations: [warning_time.X3_road, gate_lead.X3_road, warning_time.X2_road, gate_lead.X2_road]
