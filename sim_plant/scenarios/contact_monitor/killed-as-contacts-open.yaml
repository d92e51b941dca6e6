format: 1
about: >-
  The slowest reaction. The controller dies just before it would see the contacts open, and the balise's
  watchdog ends PROCEED.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
steps:
  - contacts: closed/closed
  - {until: field.TELEGRAM == 4, within: 1s}
  - {until: CLOCK.TAKE, within: 200ms}
  - contacts: open/open
  - {until: CLOCK.ASK, within: 200ms}
  - controller: kill
  - {expect: balise.on_default, within: 520ms}
measures:
  excess_authority: {min: 550ms, max: 620ms}
