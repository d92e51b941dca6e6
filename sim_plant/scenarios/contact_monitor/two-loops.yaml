format: 1
about: In circuit 2 each pickup follows its own contact, whatever the other does.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor_two_loops.yaml
layout: ../../layouts/contact_monitor_two_loops.yaml
settle: 1s
always: KNOWN
tables:
  CASES: |
    contacts      | first | second | telegram
    open/closed   | false | true   | 3
    closed/open   | true  | false  | 2
    closed/closed | true  | true   | 4
    open/open     | false | false  | 2
steps:
  - for CASES:
      - contacts: $contacts
      - {expect: I1A_H == $first and I2A_H == $second, within: 140ms, for: 600ms}
      - expect: field.TELEGRAM == $telegram
