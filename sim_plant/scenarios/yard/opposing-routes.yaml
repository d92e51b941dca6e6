format: 1
about: Trains from both ends ask for one track. The second is refused, and stops at its signal.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
always: not E_GO and not E_A.SET
steps:
  - {train: T1, at: west -390m, toward: toe1, speed: 30km/h, via: a}
  - request: {W_A_REQ: true}
  - {expect: W_GO, within: 1s}
  - {train: T2, at: east 390m, toward: toe5, speed: 30km/h, via: a}
  - request: {E_A_REQ: true}
  - {until: T1.stopped and T2.stopped, within: 3min}
  - expect: AT.occupied and not 5T.occupied
