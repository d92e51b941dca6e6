format: 1
about: >-
  SCADA changes the route just ahead of a long train, which stops at the gate. Then it goes the other way.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {train: T1, at: approach -720m, toward: toe, speed: 60km/h, length: 400m}
  - {reach: T1, at: approach -200m}
  - request: {SCADA_N: false, SCADA_X: true}
  - until: Z3U.occupied
  - request: {SCADA_X: false}
  - until: T1.gone
