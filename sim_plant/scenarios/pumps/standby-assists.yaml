format: 1
about: When one pump is not enough the standby joins in, later, and high water raises an alarm.
ladder: ../../../ladder/pumps.yaml
map: ../../../io_maps/pumps.yaml
initial: {LEVEL: 1, FLOAT_DRY: true, P1_READY: true, P2_READY: true}
settle: 35s  # the pumps rest after a start
steps:
  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - {follow: P2_RUN, with: P2_RUNNING, after: 500ms}

  - set: {LEVEL: 2.6}
  - expect: P1_RUN
  - {expect: P2_RUN, after: 9s, within: 11s}
  - set: {LEVEL: 4.2}
  - {expect: HIGH_WATER and not STATION_OK, after: 5s, within: 6s}
  - set: {LEVEL: 1}
  - {expect: P1_RUN and P2_RUN and STATION_OK, for: 30s}
  - set: {LEVEL: 0.4}
  - expect: not P1_RUN and not P2_RUN
