format: 1
about: >-
  X4's approach-clear timer expires before X1 rings. X1 takes the train for a new one, and sets X4's stick.
ladder: ../../../ladder/dax_corridor_joints.yaml
map: ../../../io_maps/dax_corridor_joints.yaml
layout: ../../layouts/dax_corridor_joints.yaml
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 6050ft, toward: west, speed: 10mph, length: 300ft}
  - until: X4.RING
  - expect: not X4.BIDAX_OUT and not X1.STICK and X4.TRACK.EZ > X4.STICK_EZ
  - order: [X4.BIDAX_OUT, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - until: not X4.ISL
  - {expect: X4.CLEARING, within: 1s}
  - order: [X4.XA, not X4.LS, not X1.RS, X1.RING, X1.BIDAX_OUT, X4.RS]
  - until: X1.ISL
  - expect: X1.LS and X1.ARMED and X4.RS and not X1.OUTPUT1.RUN_ON
  - order: [not X1.ISL, not X1.LS, not X1.BIDAX_OUT, not X4.RS]

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
