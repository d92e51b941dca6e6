format: 1
about: >-
  A train stands on X1's island until X4's release timer expires, and X1 takes it over. It backs off between
  the pair, so it gets no DAX. The inner crossings rely on their own predictors.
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
  - until: X4.RING
  - expect: not X4.BIDAX_OUT and not X1.STICK and X4.TRACK.EZ > X4.STICK_EZ
  - order: [X4.BIDAX_OUT, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - {stop: T1, at: -30ft}
  - until: T1.stopped
  - {expect: X1.RING and X1.RS and not X1.LS and X4.LS and X4.ACT.ET == 0s, for: 550s}
  - order: [X4.XS, not X4.LS and not X4.BIDAX_OUT, X1.LS and X1.BIDAX_OUT, X4.RS]
  - {expect: X1.LS and X4.RS and X4.ARMED, for: 90s}
  - {drive: T1, speed: 15mph, toward: east}
  - until: not X1.ISL
  - {expect: not X1.RING, within: 1s}
  - {expect: X1.LS and X1.BIDAX_OUT and X4.RS and X4.DAX1 and X4.DAX2 and X4.DAX3, for: 60s}
  - order: [X4.ISL, X1.XA, not X1.LS, not X4.RS]

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time: {min: 15s}
violations: [warning_time.X2_road, gate_lead.X2_road]
