format: 1
about: >-
  A train starts from rest and gains speed too gently for the estimator to see. Timed from its speed alone, X2
  would get under 20 s.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
show: [X4.TRACK.SPEED, X4.TRACK.ACCELERATION, X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 35mph, length: 1300ft, acceleration: 0.11mph/s, braking: 2mph/s}
  - {stop: T1, at: 3100ft}
  - until: T1.stopped
  - wait: 5s
  - {drive: T1, speed: 33mph}
  - until: X2_road.occupied
measures:
  warning_time.X2_road: {min: 27s, max: 33s}
