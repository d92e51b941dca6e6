format: 1
about: In each position a train induces its three tones and their harmonics, and reads the balise.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
always: KNOWN and not (BAD_BURST or INVALID_READING or METERS_DISAGREE)
tables:
  CASES: |
    train | contacts      | first | second | telegram | speed | distance
    1     | open/open     | false | false  | 2        | 0     | 0
    2     | open/closed   | false | true   | 3        | 60    | 1000
    3     | closed/open   | true  | false  | 2        | 0     | 0
    4     | closed/closed | true  | true   | 4        | 160   | 2500
steps:
  - for CASES:
      - contacts: $contacts
      - wait: 700ms
      - {train: T$train, at: -10m, toward: east, speed: 160km/h, length: 60m}
      - {until: loop.disturbed, within: 1s}
      - expect: >-
          loop.disturbed and field.TELEGRAM == $telegram
          and CONTACTS.CLOSED_1 == $first and CONTACTS.CLOSED_2 == $second
        for: 1.2s
      - expect: >-
          balise.reads == $train and balise.read_speed == $speed and balise.read_distance == $distance
          and balise.read_stop == ($speed == 0) and not balise.read_fault
      - {until: not loop.disturbed, within: 1s}
