format: 1
about: >-
  A train brakes to half its speed once past X4, and so comes late. DAX stays down while X4 sees it go on.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_short.yaml
parameters: {SPACING: 1500ft, THROUGH: false, CLEAR_TIME: 30s}
settle: 28s
show: [X4.TRACK.EZ, X4.SOUND, X4.LS, X1.RS, X4.DAX1, X4.DAX2, X4.DAX3, X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 7550ft, toward: west, speed: 60mph, length: 300ft}
  - until: X4.ISL
  - {drive: T1, speed: 30mph}
  - until: X2_road.occupied
measures:
  warning_time: {min: 28s}
