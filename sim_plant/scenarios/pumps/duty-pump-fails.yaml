format: 1
about: A pump that does not follow its command is locked out, across a restart too, until a reset.
ladder: ../../../ladder/pumps.yaml
map: ../../../io_maps/pumps.yaml
initial: {LEVEL: 1, FLOAT_DRY: true, P1_READY: true, P2_READY: true}
settle: 35s  # the pumps rest after a start
steps:
  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - {follow: P2_RUN, with: P2_RUNNING, after: 500ms}

  - set: {P1_RUNNING: false, LEVEL: 2.1}
    about: Pump 1's contactor will not close.
  - {expect: P2_RUN and not P1_RUN and P1.FAILED_TO_RUN and not STATION_OK, after: 5s, within: 6s}
  - wait: 2s
  - controller: restart
  - {expect: P1.FAILED_TO_RUN and not P1_RUN, for: 1min}
  - expect: P2_RUN

  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - request: {RESET: true}
  - {expect: P1_RUNNING and not P2_RUN and STATION_OK, within: 2s, for: 30s}
