format: 1
about: The battery carries the crossing without the mains. Both that and its running low call the maintainer.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: mains_lost, on: power}
  - {expect: POWER.MAINS_LOST and not HEALTH_OK, within: 0.1s}
  - {expect: POWER.BATTERY_LOW, after: 5h, within: 7h}
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - until: T1.gone
  - repair: power
  - until: BATTERY_OK
  - expect: POWER.BATTERY_LOW and not POWER.MAINS_LOST and not HEALTH_OK
  - request: {SYS.ACKNOWLEDGE: true}
  - {expect: HEALTH_OK, within: 1s}
