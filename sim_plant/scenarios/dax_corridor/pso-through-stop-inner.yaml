format: 1
about: >-
  A train stands between the pair for 700 s, and each release timer ends its own stick. Code C cannot get
  past the train, so X1 rings with no stick anywhere.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
parameters: {PSO: true}
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.SEND_C, X4.LS, X4.RS, X1.SEND_C, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 30mph, length: 300ft}
  - until: X4.RING
  - expect: not X4.SEND_C and not X1.STICK and X4.TRACK.EZ > X4.STICK_EZ
  - order: [X4.SEND_C, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - {expect: not (X1.CODED or X4.CODED or X4.SEND_C) and X1.RS, within: 10s}
  - {stop: T1, at: 800ft}
  - until: T1.stopped
  - {expect: not X1.RING and X4.LS and X1.RS, within: 25s}
  - {expect: X4.LS and X1.RS and not (X1.CODED or X4.CODED), for: 550s}
  - {expect: not (X4.LS or X1.RS), within: 60s}
  - expect: X4.STICK_TIMED_OUT and X1.STICK_TIMED_OUT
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
  warning_time.X2_road: {min: 9s, max: 15s}
violations: [warning_time.X2_road, gate_lead.X2_road]
