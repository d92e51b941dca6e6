format: 1
about: A proving relay that stays up would hide a dark lamp, so it is an alarm itself.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: right_proving_stuck, on: lights}
  - {expect: ROAD_SIDE.LAMP_PROVING_STUCK and not HEALTH_OK, within: 3.1s}
