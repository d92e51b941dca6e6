format: 1
about: Two trains ask to leave in the same scan. One goes, and the other follows once the way is clear.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: a 300m, toward: toe5, speed: 30km/h}
  - {train: T2, at: b 300m, toward: toe6, speed: 30km/h}
  - request: {A_E_REQ: true, B_E_REQ: true}
  - order: [D1_GO, T2.stopped, ET.occupied, D2_GO]
  - {until: T2.gone, within: 3min}
