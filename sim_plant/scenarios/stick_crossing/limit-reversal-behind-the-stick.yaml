format: 1
about: >-
  A known limit of every stick circuit. A train that comes back before its stick times out is not seen
  until the island.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - {stop: T1, at: -400m}
  - until: T1.stopped
  - {drive: T1, speed: 30km/h, toward: east}
  - until: not IT
  - expect: not XR
  - until: road.occupied
violations: [warning_time, gate_lead]
