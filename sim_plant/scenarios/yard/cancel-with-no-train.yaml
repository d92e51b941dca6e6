format: 1
about: With the approach clear a cancelled route is freed at once.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - request: {W_A_REQ: true}
  - {expect: W_GO, within: 1s}
  - request: {W_A_REQ: false, W_B_REQ: true}
  - {expect: SW1.moving and not W_GO, within: 1s}
