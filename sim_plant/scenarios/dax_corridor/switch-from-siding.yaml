format: 1
about: >-
  Two trains leave the siding westbound, and get no DAX. X4 hears code C throughout for the first, and for
  the second is wired so that it hears none.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_switch.yaml
parameters: {SPACING: 2000ft, THROUGH: false, CLEAR_TIME: 47s}
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X4.SS, X1.BIDAX_OUT, X1.LS, X1.RS, X1.SS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - X1.DAX1 and X1.DAX2 and X1.DAX3
  - X4.DAX1 and X4.DAX2 and X4.DAX3
steps:
  - {turn: SW, to: reversed}
  - {expect: X1.SS and X4.SS and not (X1.BIDAX_OUT or X4.BIDAX_OUT), within: 1s}
  - {train: T1, at: siding 3200ft, toward: west, speed: 15mph, length: 300ft}
  - until: not X1.SWITCHED
  - expect: X1.SS and X4.SS
  - expect: X4.REVERSED
  - until: X1.RING
  - order: [X1.BIDAX_OUT, X4.RS, X1.LS]
  - order: [X1.REVERSED and not X1.BIDAX_OUT, not X4.RS]
  - order: [not X1.ISL, not X1.LS]
  - until: T1.gone

  - {train: T2, at: siding 3200ft, toward: west, speed: 15mph, length: 300ft}
  - until: not X1.SWITCHED
  - expect: X1.SS and X4.SS
  - {fault: no_code, on: pso_SW_X4}
  - until: X1.RING
  - expect: X4.SS and not X4.SWITCHED
  - order: [X1.BIDAX_OUT, X4.RS, X1.LS]
  - order: [X1.REVERSED and not X1.BIDAX_OUT, not X4.RS]
  - order: [not X1.ISL, not X1.LS]
  - repair: pso_SW_X4
  - until: T2.gone
  - expect: X1.SS and X4.SS
  - {turn: SW, to: normal}
  - {expect: not (X1.SS or X4.SS), after: 45s, within: 50s}

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time.X1_road: {min: 28s, max: 32s}
  warning_time.X2_road: {min: 20s, max: 25s}
