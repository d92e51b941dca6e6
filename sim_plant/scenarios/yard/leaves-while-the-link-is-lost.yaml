format: 1
about: >-
  A train leaves the yard while the link is down. Its signal does not clear again, even once the zones are
  reset.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: a 300m, toward: toe5, speed: 30km/h}
  - request: {A_E_REQ: true}
  - {reach: T1, at: a 438m}
  - lose_link: hut
  - until: T1.gone
  - restore_link: hut
  - {expect: VANISHED and not D1_GO, within: 2s, for: 20s}
  - request: {ZONES_EMPTY: true}
  - {expect: A_E_REQ and HEALTH_OK and not D1_GO, for: 40s}
