format: 1
about: >-
  Both ends see a slow train long before it is due. X4 calls for the stick only once it rings, and every DAX
  drops during run-on.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - X1.DAX1 and X1.DAX2 and X1.DAX3  # no DAX drops behind the train
  - not (X1.BIDAX_OUT or X1.LS or X4.RS)
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 10mph, length: 300ft}
  - until: X4.TRACK.EZ < X4.STICK_EZ
  - {expect: not (X4.RING or X4.BIDAX_OUT or X1.STICK) and X4.DAX1 and X4.DAX2 and X4.DAX3, for: 10s}
  - order: [X1.TRACK.TRAIN, X4.RING]
  - order: [X4.RING, X4.BIDAX_OUT, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - until: X1.ISL
  - expect: X4.ACT.ET == 0s and X4.SRT.ET < 3s
  - until: X1.ISL
  - expect: X1.RS and not X1.LS and X1.ARMED
  - until: not X1.ISL
  - {expect: not X1.RING, within: 1s}
  - expect: X4.BIDAX_OUT and X1.RS
  - until: X4.CLEARING
  - {expect: X4.XA, after: 14s, within: 20s}
  - order: [not X4.LS and not X4.BIDAX_OUT, not X1.RS]

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
