format: 1
about: >-
  A stray supply holds X1's Bi-DAX input on. The release timer ends the stick for good, and an eastbound
  train then gets every DAX.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - X4.DAX1 and X4.DAX2 and X4.DAX3  # no DAX drops behind the train
steps:
  - {fault: stuck_on, on: bidax_X4_X1}
  - {expect: X1.RS, within: 1s}
  - {expect: not X1.RS, after: 599s, within: 601s, for: 30s}
  - expect: X1.STICK_TIMED_OUT
  - {train: T1, at: -3050ft, toward: east, speed: 60mph, length: 1000ft}
  - order: [not X1.DAX1, not X1.DAX2, not X1.DAX3]
  - until: T1.gone
  - {expect: not X1.STICK, within: 20s}

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
