format: 1
about: A burst that is clipped, silent or stale selects FAULT, even from a meter that should read L.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
tables:
  CASES: |
    fault   | within
    clipped | 140ms
    silent  | 140ms
    frozen  | 440ms
steps:
  - contacts: closed/closed
  - for CASES:
      - {expect: field.TELEGRAM == 4 and not BAD_BURST, within: 1.5s}
      - {fault: $fault, on: V2B}
      - {expect: field.TELEGRAM == 1 and BAD_BURST, within: $within, for: 1s}
      - repair: V2B
