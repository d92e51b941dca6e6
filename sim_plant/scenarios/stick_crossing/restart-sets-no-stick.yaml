format: 1
about: >-
  A train that is found on the approach after a restart has no known direction, so it warns until it has
  left.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
always: not STICKS.EASTBOUND and not STICKS.WESTBOUND
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - until: gates.down
  - controller: restart
  - until: not IT
  - until: IT
  - {expect: not XR and not WT, for: 30s}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
