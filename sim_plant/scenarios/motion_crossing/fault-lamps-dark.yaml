format: 1
about: Dark lamps warn nobody, and the first warning finds them.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {fault: dark, on: lights}
  - {train: T1, at: 920m, toward: west, speed: 60km/h}
  - until: not XR
  - {expect: ROAD_SIDE.LAMP_OUT and not HEALTH_OK, within: 3.1s}
