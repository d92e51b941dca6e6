format: 1
about: A train that no track circuit sees asks for a route. The gate stays closed when another comes in view.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -900m, toward: toe, speed: 60km/h, via: straight}
  - {fault: loss_of_shunt, on: T1}
  - until: T1.stopped
  - {train: T2, at: approach -600m, toward: toe}
  - {expect: RADIO_A.UNSEEN and not (GATE_A or HEALTH_OK), for: 1min}
  - repair: T1
  - wait: 1s
  - request: {ZONES_EMPTY: true}
  - {until: T1.gone, within: 2min}
