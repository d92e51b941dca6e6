format: 1
about: >-
  A train stands on X4's island for 120 s and backs off. Leaving on the outer side ends both sticks at once.
ladder: ../../../ladder/dax_corridor_joints.yaml
map: ../../../io_maps/dax_corridor_joints.yaml
layout: ../../layouts/dax_corridor_joints.yaml
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - X1.DAX1 and X1.DAX2 and X1.DAX3  # no DAX drops behind the train
steps:
  - {train: T1, at: 6050ft, toward: west, speed: 30mph, length: 300ft}
  - {stop: T1, at: 2920ft}
  - until: X4.RING
  - expect: not X4.BIDAX_OUT and not X1.STICK and X4.TRACK.EZ > X4.STICK_EZ
  - order: [X4.BIDAX_OUT, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - until: T1.stopped
  - {expect: X4.RING and X4.LS and X4.BIDAX_OUT and X1.RS and X4.SRT.ET == 0s, for: 120s}
  - expect: not X4.DAX1
  - {drive: T1, speed: 15mph, toward: east}
  - order: [not X4.ISL, not X4.LS, not X4.BIDAX_OUT, not X1.RS]
  - {expect: X4.DAX1 and X4.DAX2 and X4.DAX3 and not X4.RING, within: 1s}

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time: {min: 28s}
