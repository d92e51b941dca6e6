format: 1
about: >-
  For `wayside sweep`. A train reads PROCEED, and the contacts take every position. They end closed, where a
  stuck meter can hide.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
steps:
  - contacts: closed/closed
  - {until: field.TELEGRAM == 4, within: 1s}
  - {train: T1, at: -3m, toward: east, speed: 160km/h, length: 20m}
  - wait: 800ms
  - contacts: open/closed
  - wait: 800ms
  - contacts: open/open
  - wait: 800ms
  - contacts: closed/open
  - wait: 800ms
  - contacts: closed/closed
  - {until: field.TELEGRAM == 4, within: 1s}
