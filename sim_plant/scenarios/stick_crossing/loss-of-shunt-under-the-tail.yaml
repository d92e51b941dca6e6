format: 1
about: A train stands with only its tail on the road, and the island loses it for 5 s. The gates stay down.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 620m, toward: west, speed: 60km/h}
  - {stop: T1, at: -100m}
  - until: T1.stopped
  - wait: 10s
  - {fault: loss_of_shunt, on: IT, for: 5s}
  - {expect: road.occupied and not XR, for: 15s}
