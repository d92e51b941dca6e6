format: 1
about: >-
  X4's reading freezes just before a train reaches its island, so there is no speed to run on from. Every
  DAX stays down for as long as the slowest train would need.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_short.yaml
parameters: {SPACING: 1500ft, THROUGH: false, CLEAR_TIME: 30s}
settle: 28s
show: [X4.TRACK.EZ, X4.SOUND, X4.LS, X1.RS, X4.DAX1, X4.DAX2, X4.DAX3, X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 7550ft, toward: west, speed: 60mph, length: 300ft}
  - {reach: T1, at: 4900ft}
  - {fault: frozen, on: X4_feed, for: 5s}
  - order: [not X4.SOUND, X4_road.occupied]
  - {expect: X4.SOUND, within: 5s}
  - until: X2_road.occupied
  - {expect: X3_XR, after: 60s, within: 90s}
measures:
  warning_time: {min: 28s}
