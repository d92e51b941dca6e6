format: 1
about: After a long outage, track that reads empty for LOSS_OF_SHUNT frees the roads with no reset.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - controller: kill
  - wait: 20s
  - controller: start
  - {expect: XA.CLEAR and XB.CLEAR, after: 29s, within: 31s}
  - expect: ALARM_CODE == 0
