format: 1
about: >-
  An approach that cannot see trains gives the first no warning before the island. The road then stays closed for
  the next.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: loss_of_shunt, on: ET}
  - {train: T1, at: 620m, toward: west, speed: 60km/h}
  - until: T1.gone
  - {expect: STICKS.ISLAND_ALONE and not HEALTH_OK and not XR, for: 3min}
  - {train: T2, at: 620m, toward: west, speed: 60km/h}
  - until: T2.gone
violations: [warning_time.road.T1, gate_lead.road.T1, needless_time]
