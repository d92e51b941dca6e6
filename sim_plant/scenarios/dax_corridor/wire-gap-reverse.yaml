format: 1
about: >-
  A train stands in the gap and returns. X4 takes it for a new train, until its second receiver shows the
  inner side.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_gap.yaml
parameters: {SPACING: 2400ft, THROUGH: false, CLEAR_TIME: 60s}
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - X1.DAX1 and X1.DAX2 and X1.DAX3  # no DAX drops behind the train
steps:
  - {train: T1, at: 10250ft, toward: west, speed: 30mph, length: 300ft}
  - until: X4.RING
  - expect: not X4.BIDAX_OUT and not X1.STICK and X4.TRACK.EZ > X4.STICK_EZ
  - order: [X4.BIDAX_OUT, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - {stop: T1, at: 3450ft}
  - order: [X4.CLEARING, T1.stopped, X4.XA, not X4.LS, not X1.RS]
  - wait: 70s
  - {drive: T1, speed: 30mph, toward: east}
  - order: [X4.RING, X4.FROM_INSIDE, X4.BIDAX_OUT, X1.RS]
  - expect: X4.DAX1 and X4.DAX2 and X4.DAX3
  - until: X4.ISL
  - expect: X4.LS and X4.ARMED and X1.RS and not X4.OUTPUT1.RUN_ON
  - order: [not X4.ISL, not X4.LS, not X4.BIDAX_OUT, not X1.RS]

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time.X4_road: {min: 28s, max: 32s}
  warning_time.X3_road: {min: 9s}
violations: [warning_time.X3_road, gate_lead.X3_road]
