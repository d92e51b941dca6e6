format: 1
about: With the right lamp out the other still warns, and the maintainer is called.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: right_out, on: lights}
  - {train: T1, at: 620m, toward: west, speed: 80km/h}
  - until: not XR
  - {expect: ROAD_SIDE.LAMP_OUT and not HEALTH_OK, within: 4s}
  - until: T1.gone
  - expect: not HEALTH_OK and not lights.on
always: not lights.right
measures:
  flash_rate: {min: 49, max: 51}
