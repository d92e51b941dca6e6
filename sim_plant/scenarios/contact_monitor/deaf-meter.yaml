format: 1
about: >-
  A voltmeter sticks at L while L is right. It lacks the stray signal, so it is found out before any contact
  moves. A dead generator takes that signal from all, and blames no meter.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
steps:
  - contacts: closed/closed
  - {fault: generator_dead, on: loop, for: 1.5s}
  - {expect: not (METER_FAILED or METER_SUSPECT), for: 1.5s}
  - {expect: field.TELEGRAM == 4, within: 1s}
  - {fault: stuck_low, on: V2B}
  - {expect: V2_PROVING.FAILED and field.TELEGRAM == 2, after: 1s, within: 1.2s}
  - repair: V2B
  - {expect: METER_FAILED and field.TELEGRAM == 2, for: 700ms}
