format: 1
about: The train on the switch loses its shunt during a power cut. Its zone is held all the same.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -690m, toward: toe, speed: 60km/h, via: straight, length: 60m}
  - {stop: T1, at: straight 85m}
  - until: T1.stopped
  - controller: kill
  - {fault: loss_of_shunt, on: T1}
  - wait: 5s
  - controller: start
  - {train: T2, at: approach -900m, toward: toe, speed: 60km/h, via: branch}
  - {expect: VANISHED and SW.normal and not GATE_A, within: 1s, for: 90s}
