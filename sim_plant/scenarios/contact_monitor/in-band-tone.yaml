format: 1
about: A foreign tone at the test frequency fools a band-pass, and not the correlation with the code.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor_one_contact.yaml
layout: ../../layouts/contact_monitor_one_contact.yaml
settle: 1s
always: KNOWN
steps:
  - {fault: foreign_tone, on: loop, value: {frequency: 30kHz, counts: 500}}
  - {until: BAND_PASS.AMPLITUDE >= HIGH_LEVEL, within: 140ms}
  - {expect: BAND_PASS.AMPLITUDE >= HIGH_LEVEL and not CONTACTS.CLOSED_1 and field.TELEGRAM == 2, for: 9s}
  - {expect: FOREIGN_TONE, within: 1.1s}
  - contacts: closed
  - {expect: field.TELEGRAM == 4, within: 700ms, for: 1s}
