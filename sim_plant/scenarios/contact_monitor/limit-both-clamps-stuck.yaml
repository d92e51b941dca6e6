format: 1
about: >-
  A known limit. In circuit 2 both clamps of a pair stick at about their true level while their contact is
  closed. No reading was ever wrong, so nothing is latched, and open contacts select CAUTION.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor_two_loops.yaml
layout: ../../layouts/contact_monitor_two_loops.yaml
settle: 1s
steps:
  - contacts: open/closed
  - {until: field.TELEGRAM == 3, within: 1s}
  - {fault: stuck_high, on: I2A}
  - wait: 500ms
  - {fault: stuck_high, on: I2B}
  - contacts: open/open
  - {expect: field.TELEGRAM == 3 and not METER_FAILED, for: 1s}
violations: [excess_authority]
