format: 1
about: With M stuck up the approaches alone protect the road. That costs road time, and is reported.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {fault: stuck_up, on: M}
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - {stop: T1, at: 400m}
  - until: not ET
  - {expect: not XR and not DETECTOR.MEN, for: 3min}
  - {drive: T1, speed: 60km/h}
  - until: not IT
  - expect: DETECTOR.NO_MOTION_SEEN and not HEALTH_OK
  - until: IT
  - {expect: not XR, for: 40s}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
violations: needless_time
