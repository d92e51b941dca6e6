format: 1
about: A lost link drops the island with a train on the approach. That sets no stick.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
always: not STICKS.EASTBOUND and not STICKS.WESTBOUND
steps:
  - {train: T1, at: 700m, toward: west, speed: 60km/h}
  - {stop: T1, at: 400m}
  - until: T1.stopped
  - {lose_link: hut, for: 5s}
  - {expect: not IT, within: 1s}
  - {expect: IT and WT and not ET, within: 10s}
  - {expect: not XR and gates.down, for: 30s}
