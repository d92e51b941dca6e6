format: 1
about: >-
  The same setting for a train that stands over X3 and X2, just too far from X1 to keep it closed.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
parameters: {POSITIVE_START: 280ft}
settle: 28s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 40mph, length: 1000ft, acceleration: 0.5mph/s, braking: 2mph/s}
  - {stop: T1, at: 345ft}
  - until: T1.stopped
  - wait: 60s
  - {drive: T1, speed: 60mph}
  - until: X1_road.occupied
measures:
  warning_time: {min: 20s}
