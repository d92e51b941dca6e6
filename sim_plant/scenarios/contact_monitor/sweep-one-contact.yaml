format: 1
about: >-
  For `wayside sweep`. The contact closes, a train reads PROCEED, and it opens. It ends closed, where a stuck
  meter can hide.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor_one_contact.yaml
layout: ../../layouts/contact_monitor_one_contact.yaml
settle: 1s
steps:
  - contacts: closed
  - {until: field.TELEGRAM == 4, within: 1s}
  - {train: T1, at: -3m, toward: east, speed: 160km/h, length: 20m}
  - wait: 800ms
  - contacts: open
  - wait: 800ms
  - contacts: closed
  - {until: field.TELEGRAM == 4, within: 1s}
