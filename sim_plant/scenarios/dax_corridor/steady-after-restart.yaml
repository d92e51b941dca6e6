format: 1
about: A train starts from rest and is steady again before the island. No gain is run on with it.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_gap.yaml
parameters: {SPACING: 2400ft, THROUGH: false, CLEAR_TIME: 60s}
settle: 28s
steps:
  - {train: T1, at: -3050ft, toward: east, speed: 45mph, acceleration: 1mph/s, braking: 2mph/s}
  - {stop: T1, at: -900ft}
  - until: T1.stopped
  - wait: 15s
  - {drive: T1, speed: 15mph}
  - until: X2_road.occupied
measures:
  warning_time.X2_road: {min: 28s, max: 32s}
