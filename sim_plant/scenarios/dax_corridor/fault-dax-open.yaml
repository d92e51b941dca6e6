format: 1
about: >-
  A cut DAX line rings its crossing until it is repaired, and sets no stick. At an end crossing that is so
  too.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.BIDAX_OUT, X4.LS, X4.RS, X1.BIDAX_OUT, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - not (X1.STICK or X4.STICK)
steps:
  - {fault: cut, on: dax_X4_X2}
  - {expect: not X2_XR and X1_XR and X3_XR and X4_XR, within: 1s, for: 30s}
  - repair: dax_X4_X2
  - {fault: cut, on: dax_X4_X1}
  - {expect: not X1_XR and not X1.RING and X2_XR, within: 1s, for: 30s}
  - repair: dax_X4_X1

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
