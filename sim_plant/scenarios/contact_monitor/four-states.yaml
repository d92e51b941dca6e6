format: 1
about: Each position of the contacts selects its telegram, with no alarm. 2 is STOP, 3 CAUTION, 4 PROCEED.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
always: KNOWN and not (BAD_BURST or INVALID_READING or METERS_DISAGREE)
steps:
  - {expect: field.TELEGRAM == 2, for: 2s}
  - contacts: open/closed
  - {expect: field.TELEGRAM == 3, after: 500ms, within: 700ms, for: 1.3s}
  - contacts: closed/open
  - {expect: field.TELEGRAM == 2, within: 140ms, for: 1.9s}
  - contacts: closed/closed
  - {expect: field.TELEGRAM == 4, after: 500ms, within: 700ms, for: 1.3s}
