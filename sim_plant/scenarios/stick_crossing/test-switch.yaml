format: 1
about: The test switch starts the warning, cannot end the warning for a train, and is an alarm if left on.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: turned_on, on: TEST}
  - order: [lights.on and bell.ringing, gates.falling, gates.down]
  - expect: HEALTH_OK
  - {expect: ROAD_SIDE.TEST_LEFT_ON and not HEALTH_OK, after: 4min, within: 5min}
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - until: not XR
  - repair: TEST
  - {expect: gates.down and bell.ringing, for: 25s}
  - until: T1.gone
  - expect: gates.up and not lights.on and HEALTH_OK
violations: needless_time
