format: 1
about: >-
  With the link lost the module's watchdog lights the lamps and lets the gates fall. The train is
  protected, and the link's return is no passage.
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
  - lose_link: hut
  - {expect: not XR and not DETECTOR.MEN, within: 0.6s}
  - {expect: lights.left and lights.right and bell.ringing and gates.falling, within: 0.6s}
  - wait: 10s
  - restore_link: hut
  - {expect: IT and M and not ET, within: 5s}
  - {expect: not XR and not DETECTOR.MEN and gates.down, for: 50s}
  - {drive: T1, speed: 60km/h}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
violations: gate_delay  # the outputs drop together
