format: 1
about: Noise far above the signal correlates with any code by chance. It selects FAULT, and never reads as closed.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor_one_contact.yaml
layout: ../../layouts/contact_monitor_one_contact.yaml
settle: 1s
always: field.TELEGRAM <= 2
steps:
  - {fault: noisy, on: loop, value: 7000}
  - {expect: field.TELEGRAM == 1 and BAD_BURST, within: 140ms}
  - {expect: field.TELEGRAM == 1 and BAD_BURST, for: 5s}
  - repair: loop
  - {expect: field.TELEGRAM == 2 and not BAD_BURST, within: 1s}
