format: 1
about: >-
  A reset does nothing while the meter is still stuck, though it reads right. Mended, it must read H and L,
  and then be reset.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 1s
parameters: {STRAY_LEVEL: 0}  # so that the stuck meter can hide
steps:
  - {fault: stuck_low, on: V1A}
  - {expect: V1_PROVING.FAILED, within: 140ms}
  - contacts: closed/closed
  - wait: 300ms
  - request: {RESET: true}
  - {expect: METER_FAILED and field.TELEGRAM <= 2, for: 700ms}
  - repair: V1A
  - contacts: open/closed
  - wait: 300ms
  - contacts: closed/closed
  - {expect: METER_FAILED and field.TELEGRAM <= 2, for: 700ms}
  - request: {RESET: true}
  - {expect: not METER_FAILED and field.HEALTH_OK}
  - {expect: field.TELEGRAM == 4, after: 400ms, within: 700ms}
