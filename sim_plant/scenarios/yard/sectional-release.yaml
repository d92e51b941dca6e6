format: 1
about: The first switch is freed behind a train that is still in the throat, and the next is let in.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -390m, toward: toe1, speed: 30km/h, via: f, length: 40m}
  - request: {W_F_REQ: true}
  - {reach: T1, at: w34 30m}
  - {drive: T1, speed: 5km/h}
  - request: {W_A_REQ: true}
  - {train: T2, at: west -390m, toward: toe1, speed: 30km/h, via: a}
  - {expect: W_A.PROCEED and 4T_LOCKED and 4T.occupied, within: 20s}
  - {until: AT.occupied and FT.occupied, within: 2min}
