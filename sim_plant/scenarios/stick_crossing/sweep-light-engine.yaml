format: 1
about: A slow engine that is shorter than the island, for `wayside sweep`.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: -610m, toward: east, speed: 30km/h, length: 12m}
  - until: T1.gone
