format: 1
about: The common relay is dead, so no crossing gets a pulse.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 2.5s
steps:
  - expect: XA_safety.up and XB_safety.up and not line.general
  - {fault: stuck_down, on: common_relay}
  - {expect: not (XA_safety.up or XB_safety.up) and line.general, within: 0.31s}
  - {expect: XA_lights.on and XB_lights.on and GENERAL and CAUSE == 1, within: 0.2s, for: 1s}
