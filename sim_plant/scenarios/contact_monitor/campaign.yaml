format: 1
about: >-
  One train a run passes the magnet and reads the balise, soon after the contacts have moved. In half the runs
  something has failed. The telegram must never be more permissive than the contacts.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 200ms
draw:
  before: {one_of: [open/open, open/closed, closed/open, closed/closed]}
  after:
    one_of:
      - {position: open/open, telegram: 2, speed: 0}
      - {position: open/closed, telegram: 3, speed: 60}
      - {position: closed/open, telegram: 2, speed: 0}
      - {position: closed/closed, telegram: 4, speed: 160}
  meter: {one_of: [I1A, I1B, V1A, V1B, V2A, V2B]}
  moment: 0ms..1200ms
steps:
  - contacts: $before
  - wait: 600ms..750ms
  - contacts: $position
  - {train: T1, at: -30m..-20m, toward: east, speed: 60km/h..160km/h, length: 20m..200m}
  - meanwhile:
      - {until: field.TELEGRAM <= $telegram, within: 400ms, timed: time_to_restrict}
      - {expect: field.TELEGRAM <= $telegram, for: 1.2s}
  - one_of:
      - {until: field.TELEGRAM == $telegram, within: 1.3s, timed: time_to_follow}
      - meanwhile:
          - wait: $moment
          - one_of:
              - {fault: {one_of: [stuck_low, stuck_high, frozen, silent, clipped]}, on: $meter}
              - {fault: generator_dead, on: loop}
              - {fault: noisy, on: loop, value: 100..8000}
              - {fault: foreign_tone, on: loop, value: {frequency: 20kHz..40kHz, counts: 100..5000}}
              - controller: restart
            weights: [4, 1, 2, 2, 1]
  - {until: balise.reads == 1, within: 3s}
  - expect: balise.read_speed <= $speed and not balise.unreadable
