format: 1
about: >-
  The controller restarts with a train where neither end sees it. Run-on is stored, so the crossing ahead
  stays closed.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_gap.yaml
parameters: {SPACING: 2400ft, THROUGH: false, CLEAR_TIME: 60s}
settle: 28s
show: [X4.TRACK.EZ, X4.SOUND, X4.LS, X1.RS, X4.DAX1, X4.DAX2, X4.DAX3, X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 10250ft, toward: west, speed: 60mph, length: 300ft}
  - {reach: T1, at: 3750ft}
  - expect: not (X1.TRACK.TRAIN or X2.TRACK.TRAIN or X3.TRACK.TRAIN or X4.TRACK.TRAIN)
  - controller: restart
  - until: X2_road.occupied
measures:
  warning_time: {min: 28s, max: 32s}
violations: gate_delay  # the outputs drop together
