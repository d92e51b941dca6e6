format: 1
about: >-
  A voltmeter sticks at L, and reads right again once its contact closes. It is remembered, through a restart
  and an acknowledgement, so its duplicate can fail too and open contacts still select STOP.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
parameters: {STRAY_LEVEL: 0, WHOLE_LEVEL: 0}  # so that the latch alone is tested
always: field.TELEGRAM <= 2
steps:
  - {fault: stuck_low, on: V2B}
  - {expect: METERS_DISAGREE and METER_FAILED, within: 140ms}
  - contacts: closed/closed
  - {expect: KNOWN and METER_FAILED and not field.HEALTH_OK, within: 140ms, for: 700ms}
  - controller: restart
  - {expect: KNOWN, within: 1s}
  - request: {SYS.ACKNOWLEDGE: true}
  - {expect: METER_FAILED, for: 700ms}
  - {fault: stuck_low, on: V2A}
  - contacts: open/open
  - {expect: METER_FAILED, for: 1s}
