format: 1
about: A detector whose K has doubled with age sees a train later, and the warning is still whole.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {fault: aged, on: M, value: 0.04/s}
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - until: not ET
  - {expect: not M, after: 28s, within: 30s}
  - expect: DETECTOR.MEN and not XR
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
measures:
  warning_time: {min: 53s}
