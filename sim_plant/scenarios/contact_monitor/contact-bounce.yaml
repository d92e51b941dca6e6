format: 1
about: Both contacts close for 0.3 s. That is seen, and changes nothing.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
always: field.TELEGRAM == 2
steps:
  - contacts: closed/closed
  - {expect: CONTACTS.CLOSED_1 and CONTACTS.CLOSED_2, within: 140ms}
  - at: 300ms
  - contacts: open/open
  - {expect: not CONTACTS.CLOSED_1 and not CONTACTS.CLOSED_2, within: 140ms, for: 1s}
