format: 1
about: >-
  A light engine goes by on a push of the button, and stops in the exit. A train for that exit waits for it.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - set: {BUTTON_X: true}
  - {train: T1, at: approach -720m, toward: toe, speed: 60km/h, length: 20m}
  - {stop: T1, at: branch 200m}
  - wait: 1s
  - set: {BUTTON_X: false}
  - until: Z5U.occupied
  - {train: T2, at: approach -720m, toward: toe, speed: 60km/h, via: branch}
  - until: T2.stopped
  - {drive: T1, speed: 60km/h}
  - until: T2.gone
