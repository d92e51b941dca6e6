format: 1
about: A slow train is always in sight of X4, so both sticks hold until it has passed X1.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_at_island.yaml
parameters: {SPACING: 1020ft, THROUGH: false}
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - X1.DAX1 and X1.DAX2 and X1.DAX3  # no DAX drops behind the train
  - not (X1.BIDAX_OUT or X1.LS or X4.RS)
steps:
  - {train: T1, at: 6110ft, toward: west, speed: 10mph, length: 300ft}
  - until: X4.RING
  - expect: not X4.BIDAX_OUT and not X1.STICK and X4.TRACK.EZ > X4.STICK_EZ
  - order: [X4.BIDAX_OUT, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - until: X1.ISL
  - expect: X1.RS and not X1.LS and X1.ARMED
  - until: not X1.ISL
  - {expect: not X1.RING, within: 1s}
  - expect: X4.BIDAX_OUT and X1.RS
  - {expect: X4.XA, within: 16s}
  - order: [not X4.LS and not X4.BIDAX_OUT, not X1.RS]

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
