format: 1
about: A route is cancelled with a train in the approach. Its switches are freed only after the time lock.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -390m, toward: toe1, speed: 30km/h}
  - request: {W_A_REQ: true}
  - {expect: W_GO, within: 1s, for: 5s}
  - request: {W_A_REQ: false, W_B_REQ: true}
  - {expect: SW1.moving, after: 30s, within: 31s}
  - {until: BT.occupied, within: 1min}
