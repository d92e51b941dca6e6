format: 1
about: Track circuits that drop together are a lost supply and not a train, so they set no stick.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
always: not STICKS.EASTBOUND and not STICKS.WESTBOUND
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - {stop: T1, at: 400m}
  - until: T1.stopped
  - {fault: broken_rail, on: IT, for: 3s}
  - {fault: broken_rail, on: WT, for: 30s}
  - {expect: not XR and gates.down, for: 40s}
