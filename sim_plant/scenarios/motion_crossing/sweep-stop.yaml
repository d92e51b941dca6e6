format: 1
about: A train that stops until the road is free and then goes on, for `wayside sweep`.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: -950m, toward: east, speed: 80km/h}
  - {stop: T1, at: -400m}
  - until: T1.stopped
  - wait: 50s
  - {drive: T1, speed: 80km/h}
  - until: T1.gone
