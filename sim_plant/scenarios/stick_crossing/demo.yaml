format: 1
about: A train each way over a crossing with three track circuits and stick relays.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
show: [ET, WT, IT, STICKS.WESTBOUND, STICKS.EASTBOUND, XR, road.occupied, lights.on,
       gates.falling, gates.down, gates.rising, gates.up]
steps:
  - train: T1
    at: 650m
    toward: west
    speed: 70km/h
    about: A train comes from the east. Its approach circuit ET starts the warning, by dropping XR.
  - until: not IT
  - expect: XR and STICKS.WESTBOUND
    within: 15s
    about: At the island IT it sets its stick, so the west approach WT holds no warning behind it.
  - until: T1.gone
  - train: T2
    at: -650m
    toward: east
    speed: 70km/h
    about: The stick has dropped, so a train from the west gets its warning.
  - until: not IT
  - {expect: XR and STICKS.EASTBOUND and not lights.on, within: 20s}
  - until: ET
  - {expect: XR and not STICKS.EASTBOUND, for: 5s}
