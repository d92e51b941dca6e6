format: 1
about: >-
  X4's second receiver shows the outer side all the time. That must not pass for a train that backed off
  the island, which would end its DAX.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_short.yaml
parameters: {SPACING: 1500ft, THROUGH: false, CLEAR_TIME: 30s}
settle: 28s
show: [X4.TRACK.EZ, X4.SOUND, X4.LS, X1.RS, X4.DAX1, X4.DAX2, X4.DAX3, X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {fault: high_stuck_on, on: X4_receiver}
  - {train: T1, at: 7550ft, toward: west, speed: 60mph, length: 300ft}
  - until: X2_road.occupied
measures:
  warning_time: {min: 28s, max: 32s}
