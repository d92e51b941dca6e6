format: 1
about: With the Bi-DAX link from X4 cut, every warning is still on time. X1 adds a needless DAX.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - not X1.RS
steps:
  - {fault: cut, on: bidax_X4_X1}
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 1000ft}
  - order: [X4.RING, X4.BIDAX_OUT, X4.LS]
  - until: not X1.DAX1
  - until: X1.ISL
  - until: T1.gone

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
