format: 1
about: >-
  Stray supplies hold all of X1's DAX lines on. The DAX relays start the crossings themselves, and each line's
  check calls the maintainer until it is acknowledged.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - for x in X2 X3 X4: {fault: stuck_on, on: dax_X1_$x}
  - {train: T1, at: -3050ft, toward: east, speed: 60mph, length: 300ft}
  - until: X4_road.occupied
  - for x in X2 X3 X4: {repair: dax_X1_$x}
  - until: T1.gone
  - expect: DAX_X1_X2.STUCK_ON and DAX_X1_X3.STUCK_ON and DAX_X1_X4.STUCK_ON
  - expect: X1_HEALTH_OK and not (X2_HEALTH_OK or X3_HEALTH_OK or X4_HEALTH_OK)
  - request: {SYS.ACKNOWLEDGE: true}
  - {expect: X2_HEALTH_OK and X3_HEALTH_OK and X4_HEALTH_OK, within: 1s}
measures:
  warning_time: {min: 28s}
