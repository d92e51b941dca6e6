format: 1
about: Code A vanishes each way with no train, and returns. No stick sets.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
parameters: {PSO: true}
settle: 28s
show: [X4.TRACK.EZ, X1.TRACK.EZ, X4.SEND_C, X4.LS, X4.RS, X1.SEND_C, X1.LS, X1.RS,
       X4_XR, X3_XR, X2_XR, X1_XR]
always:
  - not (X1.STICK or X4.STICK)
  - X1_XR and X2_XR and X3_XR and X4_XR
steps:
  - {fault: no_code, on: pso_X4_X1, for: 20s}
  - {expect: not X1.CODED, within: 1s}
  - wait: 10s
  - {fault: no_code, on: pso_X1_X4, for: 20s}
  - {expect: not X4.CODED, within: 1s}
  - {expect: X1.CODE_A and X4.CODE_A, within: 25s}

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
