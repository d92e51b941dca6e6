format: 1
about: With the hut module lost every signal goes to stop. The route stays locked, and is offered again.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -390m, toward: toe1, speed: 30km/h, via: b}
  - request: {W_B_REQ: true}
  - {expect: field.W_GO, within: 5s, for: 2s}
  - lose_link: hut
  - {expect: W_B.LOCKED and not (field.W_GO or field.HEALTH_OK), within: 1.2s, for: 1min}
  - expect: T1.stopped
  - restore_link: hut
  - {expect: field.W_GO and field.HEALTH_OK, after: 6s, within: 9s}
  - {until: BT.occupied, within: 1min}
