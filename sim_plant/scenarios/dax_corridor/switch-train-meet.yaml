format: 1
about: >-
  T1 waits short of the switch while T2 runs into the siding. T2 gets no DAX until the switch is reversed,
  and T1 none after it restarts.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_switch.yaml
parameters: {SPACING: 2000ft, THROUGH: false, CLEAR_TIME: 47s}
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X4.SS, X1.BIDAX_OUT, X1.LS, X1.RS, X1.SS,
       X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: east_main 9050ft, toward: west, speed: 30mph, length: 300ft}
  - until: X4.RING
  - expect: not X4.BIDAX_OUT and not X1.STICK and X4.TRACK.EZ > X4.STICK_EZ
  - order: [X4.BIDAX_OUT, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - {stop: T1, at: east_main 3100ft}
  - {reach: T1, at: east_main 3200ft}
  - {train: T2, at: west_main -3050ft, toward: east, speed: 30mph, length: 300ft, via: siding}
  - order: [T1.stopped, X4.CLEARING, X1.RING]
  - {expect: X1.RS and X1.DAX1 and X1.DAX2 and X1.DAX3, for: 3s}
  - {turn: SW, to: reversed}
  - {expect: not X1.RS and X1.IN and X1.SS and X1.OWN and not X4.SWITCHED, within: 1s}
  - order: [X4.XA, not X4.LS and not X4.BIDAX_OUT, X1.ISL and X1.LS, X1.BIDAX_OUT, X4.RS]
  - {stop: T2, at: siding 3800ft}
  - order: [X1.REVERSED, not X1.LS and not X1.BIDAX_OUT, not X4.RS]
  - {expect: X1.SS and not X1.OUTPUT3.RUN_ON, within: 120s}
  - {turn: SW, to: normal}
  - {expect: X1.SS and X1.CLEARING, within: 2s}
  - {drive: T1, speed: 15mph}
  - {expect: X1.SS and X1.DAX1 and X1.DAX2 and X1.DAX3, for: 120s}
  - order: [X1.RING, X1.BIDAX_OUT, X4.RS]
  - expect: X1.SS and X1.DAX1 and X1.DAX2 and X1.DAX3
  - until: X1.ISL
  - expect: X1.LS and X1.ARMED and X4.RS and not X1.OUTPUT1.RUN_ON
  - order: [not X1.ISL, not X1.LS, not X1.BIDAX_OUT, not X4.RS]

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time.X1_road: {min: 28s, max: 32s}
  warning_time.X2_road.T2: {min: 28s, max: 32s}
  warning_time.X2_road.T1: {min: 20s, max: 25s}
