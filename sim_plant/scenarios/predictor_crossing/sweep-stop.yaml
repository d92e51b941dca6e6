format: 1
about: A train that stops short of the road, which is freed, and then starts again. For `wayside sweep`.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
steps:
  - {train: T1, at: A -4450ft, toward: A_east, speed: 60mph, length: 300ft, braking: 2mph/s}
  - {stop: T1, at: A -1300ft}
  - until: T1.stopped
  - wait: 25s
  - {drive: T1, speed: 60mph}
  - until: T1.gone
