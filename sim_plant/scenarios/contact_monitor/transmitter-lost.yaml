format: 1
about: The generator stops. The scan that sees the first burst without it selects FAULT.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
always: I1A_METER.HIGH or TELEGRAM <= 2
steps:
  - contacts: closed/closed
  - {expect: field.TELEGRAM == 4, within: 1s}
  - {fault: generator_dead, on: loop}
  - {until: not I1A_METER.HIGH, within: 140ms}
  - {expect: field.TELEGRAM == 1 and INVALID_READING, for: 1s}
