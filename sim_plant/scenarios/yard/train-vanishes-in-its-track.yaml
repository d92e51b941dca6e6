format: 1
about: A standing train vanishes. No route is set into its track until someone has seen it empty.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
steps:
  - {train: T1, at: west -100m, toward: toe1, speed: 30km/h, via: a}
  - request: {W_A_REQ: true}
  - until: T1.stopped
  - {fault: loss_of_shunt, on: T1}
  - request: {E_A_REQ: true}
  - {expect: VANISHED and not (HEALTH_OK or E_A.SET), within: 1s, for: 1min}
