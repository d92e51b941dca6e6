format: 1
about: A rail breaks in a track that no route leads to. An alarm says so, and the track takes no train.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {fault: broken_rail, on: BT}
  - {expect: BT_OUT_OF_SEQUENCE, within: 1s}
  - request: {W_B_REQ: true}
  - {expect: not W_B.SET, for: 1min}
