format: 1
about: A load that blocks the test signal makes a closed contact read open, until 10 nF bridges it.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor_one_contact.yaml
layout: ../../layouts/contact_monitor_one_contact.yaml
settle: 1s
always: KNOWN
steps:
  - bypass: 0nF
  - contacts: closed
  - {expect: not CONTACTS.CLOSED_1 and field.TELEGRAM == 2, for: 1s}
  - bypass: 10nF
  - {expect: CONTACTS.CLOSED_1 and field.TELEGRAM == 4, within: 700ms, for: 1s}
  - contacts: open
  - {expect: not CONTACTS.CLOSED_1 and field.TELEGRAM == 2, within: 140ms, for: 500ms}
