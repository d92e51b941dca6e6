format: 1
about: A stick does not survive a restart, so a train that was leaving warns again.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - {stop: T1, at: -400m}
  - until: T1.stopped
  - expect: XR and STICKS.WESTBOUND
  - controller: restart
  - {expect: not XR and not STICKS.WESTBOUND and not STICKS.EASTBOUND, for: 30s}
  - {drive: T1, speed: 60km/h}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
violations: gate_delay  # the outputs drop together
