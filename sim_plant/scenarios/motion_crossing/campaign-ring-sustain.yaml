format: 1
about: >-
  Trains that test the ring sustain. Each brakes as soon as it is seen, runs on slowly, and speeds up again just
  as the detector, of any sensitivity, sees it once more. With RING_SUSTAIN at 0s this campaign fails.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 17s
steps:
  - excuse: needless_time
  - {fault: aged, on: M, value: 0.02/s..0.045/s}
  - train: T1
    at: 910m
    toward: west
    speed: 60km/h..130km/h
    length: 15m..400m
    acceleration: 1.2km/h/s..1.6km/h/s
    braking: 2.4km/h/s..3.2km/h/s
  - until: not M
  - {drive: T1, speed: 32km/h..36km/h}
  - until: M or road.occupied
  - until: not M
  - {drive: T1, speed: 130km/h}
  - until: not IT
  - {expect: XR and gates.up and not lights.on, within: 2min}
