format: 1
about: >-
  A train stands between the pair for 700 s. X4 lets go by its approach-clear timer, and X1 by its release
  timer.
ladder: ../../../ladder/dax_corridor_joints.yaml
map: ../../../io_maps/dax_corridor_joints.yaml
layout: ../../layouts/dax_corridor_joints.yaml
parameters: {PSO: true}
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.SEND_C, X4.LS, X4.RS, X1.SEND_C, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 6050ft, toward: west, speed: 30mph, length: 300ft}
  - until: X4.RING
  - expect: not X4.SEND_C and not X1.STICK and X4.TRACK.EZ > X4.STICK_EZ
  - order: [X4.SEND_C, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - {expect: not (X1.CODED or X4.CODED or X4.SEND_C) and X1.RS, within: 10s}
  - {stop: T1, at: 1460ft}
  - order: [X4.XA, not X4.LS]
  - until: T1.stopped
  - {expect: X1.RS, for: 550s}
  - {expect: not X1.RS, within: 70s}
  - expect: X1.STICK_TIMED_OUT and not X4.STICK_TIMED_OUT
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, for: 90s}
  - {drive: T1, speed: 15mph}
  - until: X1.RING
  - expect: not (X1.STICK or X4.STICK)
  - until: X1.ISL
  - expect: X1.LS and not X1.RS and not X4.STICK
  - order: [X4.CODE_A and not X4.LS, X1.SEND_C, X4.RS]
  - expect: X1.LS
  - order: [not X1.ISL, not X1.SEND_C and not X1.STICK, not X4.RS]

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time.X1_road: {min: 30s}
  warning_time.X2_road: {min: 20s, max: 26s}
