format: 1
about: After a start all warn until a good round. A fault outlasts its repair and a restart, until it is reset.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing.yaml
settle: 2.5s
steps:
  - expect: XA_safety.up and XB_safety.up
  - controller: kill
  - {expect: not (XA_safety.up or XB_safety.up) and line.general, within: 0.31s, for: 1s}
  - controller: start
  - {expect: not (XA.CLEAR or XB.CLEAR), for: 0.9s}
  - {expect: XA_safety.up and XB_safety.up and not line.general, within: 1.5s}
  - {fault: check_drift, on: B_coupler, value: -0.2}
  - {expect: XB.ALARM and not XB_safety.up, within: 1.5s}
  - request: {RESET: true}
  - {expect: XB.ALARM and not XB.CLEAR, for: 1s}
  - repair: B_coupler
  - {expect: XB.ALARM and not XB.CLEAR, for: 2s}
  - controller: restart
  - {expect: XB.ALARM and not XB.CLEAR, for: 3s}
  - expect: XA_safety.up
  - request: {RESET: true}
  - {expect: XB_safety.up and not XB.ALARM, within: 0.5s}
