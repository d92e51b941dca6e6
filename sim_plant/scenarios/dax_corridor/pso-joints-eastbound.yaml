format: 1
about: X1 owns an eastbound train. X4 rings for it from track 2, which takes no part in the sticks.
ladder: ../../../ladder/dax_corridor_joints.yaml
map: ../../../io_maps/dax_corridor_joints.yaml
layout: ../../layouts/dax_corridor_joints.yaml
parameters: {PSO: true}
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.SEND_C, X4.LS, X4.RS, X1.SEND_C, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - X4.DAX1 and X4.DAX2 and X4.DAX3  # no DAX drops behind the train
  - not X4.LS
steps:
  - {train: T1, at: -3050ft, toward: east, speed: 60mph, length: 1000ft}
  - until: X1.RING
  - expect: not X1.SEND_C and not X4.STICK and X1.TRACK.EZ > X1.STICK_EZ
  - order: [X1.SEND_C, X4.RS, X1.ISL]
  - expect: X1.LS and X1.ARMED and X4.RS and X1.SRT.ET == 0s
  - {expect: not (X4.CODED or X1.CODED or X1.SEND_C) and X4.RS, within: 10s}
  - until: X4.RING
  - expect: TRACK_2.RING and X4.TRACK.EZ > 98
  - until: X4.ISL
  - expect: X4.RS and not X4.LS and X1.LS
  - order: [X1.CODE_A and not X1.LS, X4.SEND_C, X1.RS]
  - expect: X4.RS
  - order: [not X4.ISL, not X4.SEND_C and not X4.STICK, not X1.RS]

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
