format: 1
about: >-
  A fast train, for `wayside sweep`. The trains that the sweep sends after it use the other track and direction.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 60mph, length: 600ft}
  - until: T1.gone
