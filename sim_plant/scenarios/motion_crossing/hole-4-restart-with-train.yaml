format: 1
about: After a restart nothing is known, so a standing train warns until the detector has proved itself.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - {stop: T1, at: 400m}
  - until: not M
  - until: XR and not lights.on
  - wait: 5s
  - controller: restart
  - {expect: not XR and not DETECTOR.MEN, for: 45s}
  - {drive: T1, speed: 40km/h}
  - until: not M
  - stop: T1
  - until: M
  - {expect: XR, after: 40s, within: 40.1s}
violations: gate_delay  # the outputs drop together
