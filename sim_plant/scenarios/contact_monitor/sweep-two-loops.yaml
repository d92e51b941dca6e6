format: 1
about: >-
  For `wayside sweep`. The contacts take every position, and a train reads PROCEED.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor_two_loops.yaml
layout: ../../layouts/contact_monitor_two_loops.yaml
settle: 1s
steps:
  - contacts: open/closed
  - {until: field.TELEGRAM == 3, within: 1s}
  - contacts: open/open
  - wait: 800ms
  - contacts: closed/closed
  - {until: field.TELEGRAM == 4, within: 1s}
  - {train: T1, at: -10m, toward: east, speed: 160km/h, length: 20m}
  - wait: 800ms
  - contacts: closed/open
  - wait: 800ms
  - contacts: open/open
  - wait: 800ms
