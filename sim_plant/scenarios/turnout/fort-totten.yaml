format: 1
about: >-
  As at Fort Totten in 2009, a standing train vanishes. Its zone is held occupied, across a restart too, and
  the next train stops.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: straight, length: 60m}
  - {stop: T1, at: straight 85m}
  - until: T1.stopped
  - fault: loss_of_shunt
    on: Z3U
    about: The standing train vanishes.
  - {train: T2, at: approach -900m, toward: toe, speed: 60km/h, via: straight}
  - {expect: VANISHED and SEQUENCE_3.TRAIN_VANISHED and not HEALTH_OK, within: 1s}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 40s}
  - controller: restart
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 60s}
  - request: {RESET: true}
    about: The reset of a switch's fault says nothing of the zone.
  - {expect: T2.stopped and VANISHED and not GATE_A, for: 10s}
  - {drive: T1, speed: 60km/h}
  - until: T1.gone
  - repair: Z3U
    about: The maintainer mends the circuit, and has seen the zone empty.
  - request: {ZONES_EMPTY: true}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 7s}
  - {until: T2.gone, within: 2min}
