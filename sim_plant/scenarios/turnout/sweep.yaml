format: 1
about: A slow train takes the branch. The next is close behind, and wants the switch back for the straight.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - {train: T1, at: approach -720m, toward: toe, speed: 20km/h, via: branch}
  - until: Z3U.occupied
  - {train: T2, at: approach -720m, toward: toe, speed: 60km/h, via: straight}
  - until: T2.gone
