format: 1
about: The controller restarts with a train in the throat. The zones ahead of it stay locked.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -390m, toward: toe1, speed: 30km/h, via: d, length: 20m}
  - request: {W_D_REQ: true}
  - {stop: T1, at: w12 30m}
  - until: T1.stopped
  - controller: restart
  - {expect: 4T_LOCKED, within: 2s, for: 1min}
  - {drive: T1, speed: 30km/h}
  - {until: DT.occupied and not 4T_LOCKED, within: 2min}
