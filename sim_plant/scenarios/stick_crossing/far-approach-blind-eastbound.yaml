format: 1
about: >-
  A train leaves the island and the approach beyond does not see it. The road stays closed, even through a restart
  and a lost link, until that approach sees a train.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: loss_of_shunt, on: ET}
  - {train: T1, at: -620m, toward: east, speed: 60km/h}
  - until: T1.gone
  - {expect: STICKS.APPROACH_BLIND and not HEALTH_OK and not XR, for: 3min}
  - controller: restart
  - wait: 10s
  - {lose_link: hut, for: 5s}
  - wait: 3min
  - {train: T2, at: 620m, toward: west, speed: 60km/h}
  - until: T2.gone
  - expect: not XR
  - repair: ET
  - {train: T3, at: -620m, toward: east, speed: 60km/h}
  - until: T3.gone
  - {expect: XR and gates.up and not lights.on, within: 2min}
violations: needless_time
