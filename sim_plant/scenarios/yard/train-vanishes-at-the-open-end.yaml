format: 1
about: A train vanishes from ET sooner than it could have left the yard. No route is set behind it.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: a 300m, toward: toe5, speed: 30km/h}
  - request: {A_E_REQ: true, B_E_REQ: true}
  - {reach: T1, at: east 300m}
  - {fault: loss_of_shunt, on: ET}
  - {expect: VANISHED and not B_E.SET, within: 1s, for: 1min}
