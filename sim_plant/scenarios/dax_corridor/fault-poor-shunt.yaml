format: 1
about: >-
  A train's shunt comes and goes all the way through. Every crossing closes early, and stays closed.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_short.yaml
parameters: {SPACING: 1500ft, THROUGH: false, CLEAR_TIME: 30s}
settle: 28s
show: [X4.TRACK.EZ, X4.SOUND, X4.LS, X1.RS, X4.DAX1, X4.DAX2, X4.DAX3, X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 7550ft, toward: west, speed: 60mph, length: 300ft}
  - {reach: T1, at: 7000ft}
  - {fault: poor_shunt, on: T1, value: 2s}
  - until: X1_road.occupied
  - until: not X1_road.occupied
  - expect: X4.TRACK.LOST_SHUNT
measures:
  warning_time: {min: 28s}
