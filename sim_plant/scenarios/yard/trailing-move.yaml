format: 1
about: A train leaves over three trailing switches. Its signal clears only once all lie for it.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: c 430m, toward: toe7}
  - {drive: T1, speed: 30km/h}
  - wait: 10s
  - request: {C_E_REQ: true}
  - {expect: D3_GO and SW7.reverse and SW6.normal and SW5.reverse, after: 4s, within: 5s}
  - {until: T1.gone, within: 3min}
