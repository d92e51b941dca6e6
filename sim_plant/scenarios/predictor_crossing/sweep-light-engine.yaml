format: 1
about: A light engine on the other track, going the other way, for `wayside sweep`.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
steps:
  - {train: T1, at: B -4450ft, toward: B_east, speed: 60mph, length: 60ft, shunt: 0.06ohm}
  - until: T1.gone
