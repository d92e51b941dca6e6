format: 1
about: >-
  Trains ring X1 and X4 together, and stop short of each other. Each end keeps its train's DAX, and its Bi-
  DAX output comes on once and holds.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_gap.yaml
parameters: {SPACING: 2400ft, THROUGH: false, CLEAR_TIME: 60s}
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 10250ft, toward: west, speed: 60mph, length: 300ft}
  - {train: T2, at: -3050ft, toward: east, speed: 60mph, length: 300ft}
  - {stop: T1, at: 4400ft}
  - {stop: T2, at: 2800ft}
  - until: X1.RING or X4.RING
  - {expect: X1.OWN and X4.OWN, within: 1.5s}
  - until: X1.BIDAX_OUT or X4.BIDAX_OUT
  - expect: not (X1.DAX1 or X4.DAX1)
  - {expect: X1.BIDAX_OUT and X4.BIDAX_OUT, within: 1.5s, for: 60s}
  - expect: X1.LS and X4.LS and not (X1.DAX2 or X1.DAX3 or X4.DAX2 or X4.DAX3)
  - {expect: not (X1.STICK or X4.STICK), within: 12min}
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 60s, for: 30s}
measures:
  warning_time: {min: 28s}
