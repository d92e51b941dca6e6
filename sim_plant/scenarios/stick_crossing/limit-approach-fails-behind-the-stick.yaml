format: 1
about: >-
  The approach that a stick hides stays down after its train has left. Until the stick times out, a train from
  that side gets no warning before the island.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - until: not WT
  - {fault: broken_rail, on: WT}
  - until: T1.gone
  - {train: T2, at: -700m, toward: east, speed: 60km/h}
  - until: T2.gone
violations: [warning_time.road.T2, gate_lead.road.T2]
