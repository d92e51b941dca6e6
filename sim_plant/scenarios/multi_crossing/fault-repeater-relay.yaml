format: 1
about: The repeater is dead. B, which it serves, warns.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 2.5s
always: XA_safety.up
steps:
  - expect: XB_safety.up and not line.general
  - {fault: stuck_down, on: repeater_relay}
  - {expect: not XB_safety.up and XB_lights.on and line.general and CAUSE == 2, within: 0.5s, for: 1s}
