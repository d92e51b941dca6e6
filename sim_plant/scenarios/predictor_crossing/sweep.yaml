format: 1
about: A fast train on each track, one each way, for `wayside sweep`.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph, length: 600ft}
  - wait: 25s
  - {train: T2, at: B -4450ft, toward: B_east, speed: 60mph, length: 600ft}
  - until: T2.gone
