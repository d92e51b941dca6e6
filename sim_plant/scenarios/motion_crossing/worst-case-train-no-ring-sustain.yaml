format: 1
about: The same train with no ring sustain. The road is freed ahead of it, and it gets less than 20 s.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
parameters: {RING_SUSTAIN: 0s}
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
  warning_time: {min: 18s, max: 19.5s}
violations: warning_time
