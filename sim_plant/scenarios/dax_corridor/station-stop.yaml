format: 1
about: >-
  With a longer positive start, a train that stands just beyond it still gives X2 its 20 s. One that stands
  nearer keeps X2 closed.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
parameters: {POSITIVE_START: 280ft}
settle: 28s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 40mph, length: 150ft, acceleration: 0.5mph/s, braking: 2mph/s}
  - {stop: T1, at: 945ft}
  - until: T1.stopped
  - wait: 60s
  - {drive: T1, speed: 60mph}
  - until: X1_road.occupied
measures:
  warning_time: {min: 20s}
