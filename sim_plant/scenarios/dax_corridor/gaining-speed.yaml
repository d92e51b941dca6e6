format: 1
about: >-
  A train begins to gain 0.5 mph a second shortly before X4, and goes on gaining. Run-on allows for that.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_short.yaml
parameters: {SPACING: 1500ft, THROUGH: false, CLEAR_TIME: 30s}
settle: 28s
show: [X4.TRACK.EZ, X4.SOUND, X4.LS, X1.RS, X4.DAX1, X4.DAX2, X4.DAX3, X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 7520ft, toward: west, speed: 15mph, acceleration: 0.5mph/s, length: 300ft}
  - {reach: T1, at: 5500ft}
  - {drive: T1, speed: 90mph}
  - until: X1_road.occupied
measures:
  for road in X3_road X2_road X1_road:
    warning_time.$road: {min: 28s, max: 32s}
