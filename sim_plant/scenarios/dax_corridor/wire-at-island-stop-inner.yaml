format: 1
about: >-
  A train stands between the pair for 700 s. The release timers end both sticks, and X1 then takes it for a
  new train.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_at_island.yaml
parameters: {SPACING: 1020ft, THROUGH: false}
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
steps:
  - {train: T1, at: 6110ft, toward: west, speed: 30mph, length: 300ft}
  - until: X4.RING
  - expect: not X4.BIDAX_OUT and not X1.STICK and X4.TRACK.EZ > X4.STICK_EZ
  - order: [X4.BIDAX_OUT, X1.RS, X4.ISL]
  - expect: X4.LS and X4.ARMED and X1.RS and X4.SRT.ET == 0s
  - {stop: T1, at: 1520ft}
  - until: T1.stopped
  - {expect: not X1.RING and X4.LS and X1.RS, within: 25s}
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 60s}
  - {expect: X4.LS and X4.BIDAX_OUT and X1.RS and X4.ACT.ET == 0s, for: 500s}
  - {expect: not (X4.LS or X4.BIDAX_OUT or X1.RS), within: 120s}
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR and X4.TRACK.TRAIN and X1.TRACK.TRAIN, for: 90s}
  - {drive: T1, speed: 15mph}
  - order: [X1.RING, X1.BIDAX_OUT, X4.RS]
  - until: X1.ISL
  - expect: X1.LS and X1.ARMED and X4.RS and not X1.OUTPUT1.RUN_ON
  - order: [not X1.ISL, not X1.LS, not X1.BIDAX_OUT, not X4.RS]

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time.X1_road: {min: 30s}
  warning_time.X2_road: {min: 20s, max: 26s}
