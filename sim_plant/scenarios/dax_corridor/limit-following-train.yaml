format: 1
about: >-
  A known limit. A second train comes while the sticks of the first are set, and gets no DAX until the
  second receiver sees it.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
show: [X4.TRACK.EZ, X4.SOUND, X4.LS, X1.RS, X4.DAX1, X4.DAX2, X4.DAX3, X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - {reach: T1, at: -300ft}
  - {train: T2, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - until: T1.gone
  - until: X1_road.occupied
measures:
  warning_time.X3_road.T2: {min: 12s, max: 15s}
violations: [warning_time.X3_road.T2, gate_lead.X3_road.T2]
