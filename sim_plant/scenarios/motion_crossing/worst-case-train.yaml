format: 1
about: >-
  The train that the ring sustain is sized for (32 km/h at least, gaining 1.6 and losing 3.2 km/h/s), on a
  detector just past the critical K. With the computed 40 s its warning never breaks.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
parameters: {RING_SUSTAIN: 40s}
steps:
  - {fault: aged, on: M, value: 0.035/s}
  - {train: T1, at: 1000m, toward: west, speed: 91km/h, acceleration: 1.6km/h/s, braking: 3.2km/h/s}
  - until: not M
    about: It brakes as soon as it is seen, and so falls below the detector's threshold.
  - {drive: T1, speed: 32km/h}
  - until: M
  - until: not M
    about: It runs on unseen at its least speed, and speeds up the moment that it is seen again.
  - {drive: T1, speed: 120km/h}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
measures:
  warning_time: {min: 20s}
