format: 1
about: The test switch works the lights, the gates and the traffic signal, and so finds a lamp that has failed.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [TEST, PREEMPT_OFF, XR, gates.down, HEALTH_OK]
steps:
  - {fault: left_out, on: lights}
  - {fault: turned_on, on: TEST, for: 15s}
  - {expect: lights.on and junction.preempted, within: 1s}
  - {expect: gates.down and ROAD_SIDE.LAMP_OUT and not HEALTH_OK, within: 14s}
  - {expect: gates.up and PREEMPT_OFF, within: 15s}
