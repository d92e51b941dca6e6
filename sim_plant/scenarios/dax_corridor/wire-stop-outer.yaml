format: 1
about: >-
  A train stops 400 ft short of X4, and the call ends with the ringing. It backs away. A second does the
  same, and goes on.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - X1.DAX1 and X1.DAX2 and X1.DAX3  # no DAX drops behind the train
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 30mph, length: 300ft}
  - {stop: T1, at: 2200ft}
  - order: [X4.RING, X4.BIDAX_OUT, X1.RS, T1.stopped]
  - order: [not X4.RING and not X4.BIDAX_OUT, not X1.RS]
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR and not X4.STICK, within: 1s}
  - {drive: T1, speed: 40mph, toward: east}
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR and not (X1.STICK or X4.STICK or X4.BIDAX_OUT), for: 90s}

  - {train: T2, at: 4850ft, toward: west, speed: 30mph, length: 300ft}
  - {stop: T2, at: 2200ft}
  - until: T2.stopped
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR and not X1.RS, within: 25s, for: 10s}
  - {drive: T2, speed: 10mph}
  - order: [X4.RING, X4.BIDAX_OUT, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - until: X1.ISL
  - expect: X1.RS and not X1.LS and X1.ARMED
  - until: not X1.ISL
  - {expect: not X1.RING, within: 1s}
  - until: X4.CLEARING
  - {expect: X4.XA, after: 14s, within: 20s}
  - order: [not X4.LS and not X4.BIDAX_OUT, not X1.RS]

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time.X4_road: {min: 22s, max: 26s}
