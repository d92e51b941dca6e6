format: 1
about: A long train takes the branch. The next is close behind, and wants the switch back for the straight.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -720m, toward: toe, speed: 60km/h, via: branch, length: 300m}
  - until: Z3U.occupied
  - {train: T2, at: approach -720m, toward: toe, speed: 60km/h, via: straight}
  - until: T2.gone
