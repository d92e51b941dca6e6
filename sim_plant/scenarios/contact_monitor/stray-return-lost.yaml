format: 1
about: An open contact still gives a weak return. Without even that, the generator is dead, and FAULT is selected.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor_two_loops.yaml
layout: ../../layouts/contact_monitor_two_loops.yaml
settle: 1s
steps:
  - {train: T1, at: -10m, toward: east, speed: 80km/h, length: 20m}
  - {until: loop.disturbed, within: 1s}
  - {expect: KNOWN and field.TELEGRAM == 2, for: 1.5s}
  - {fault: generator_dead, on: loop}
  - {expect: field.TELEGRAM == 1 and BAD_BURST, within: 140ms, for: 1s}
  - repair: loop
  - {expect: field.TELEGRAM == 2 and not BAD_BURST, within: 1s}
