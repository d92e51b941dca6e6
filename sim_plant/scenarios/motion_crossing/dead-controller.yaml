format: 1
about: With the controller dead both lamps burn and the gates fall, so a train is still protected.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - controller: kill
  - {expect: lights.left and lights.right and bell.ringing and gates.falling, within: 1.1s}
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - until: road.occupied
  - until: not road.occupied
  - controller: start
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
measures:
  warning_time: {min: 55s}
violations: gate_delay  # the outputs drop together
