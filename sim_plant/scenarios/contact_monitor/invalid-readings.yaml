format: 1
about: Both meters of a pair stick, to give each reading that no position can. Each selects FAULT.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
tables:
  CASES: |
    reading | contacts      | pair | fault      | was
    LLL     | closed/closed | I1   | stuck_low  | 4
    HHH     | open/open     | I1   | stuck_high | 2
    HLH     | closed/closed | V1   | stuck_high | 4
    LHH     | closed/closed | V2   | stuck_high | 4
steps:
  - for CASES:
      - contacts: $contacts
      - {expect: field.TELEGRAM == $was and not INVALID_READING, within: 1s}
      - {fault: $fault, on: $(pair)A, about: V1 V2 I now read $reading.}
      - {fault: $fault, on: $(pair)B}
      - {expect: field.TELEGRAM == 1 and INVALID_READING and not field.HEALTH_OK, within: 140ms, for: 600ms}
      - repair: $(pair)A
      - repair: $(pair)B
