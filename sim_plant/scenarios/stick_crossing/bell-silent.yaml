format: 1
about: A bell that does not ring is found by the first warning.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: silent, on: bell}
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - until: T1.gone
  - expect: ROAD_SIDE.BELL_SILENT and not HEALTH_OK
