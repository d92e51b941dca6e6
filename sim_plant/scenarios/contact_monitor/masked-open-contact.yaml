format: 1
about: One V2 meter sticks at L, which alone would read as open/closed. Its duplicate shows it up.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
always: field.TELEGRAM <= 2
steps:
  - {fault: stuck_low, on: V2A}
  - {expect: field.TELEGRAM == 1 and METERS_DISAGREE, within: 140ms, for: 1s}
  - repair: V2A
  - {expect: field.TELEGRAM == 2 and not METERS_DISAGREE, within: 1s}
  - {fault: stuck_low, on: V2B}
  - {expect: field.TELEGRAM == 1 and METERS_DISAGREE, within: 140ms, for: 1s}
