format: 1
about: With the link lost the module's watchdog stops the pump. No pump is blamed, and pumping resumes.
ladder: ../../../ladder/pumps.yaml
map: ../../../io_maps/pumps.yaml
initial: {LEVEL: 1, FLOAT_DRY: true, P1_READY: true, P2_READY: true}
settle: 35s  # the pumps rest after a start
always: not P1.FAILED_TO_RUN and not P2.FAILED_TO_RUN
steps:
  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - {follow: P2_RUN, with: P2_RUNNING, after: 500ms}

  - set: {LEVEL: 2.1}
  - {expect: field.P1_RUN, for: 10s}
  - lose_link: panel
  - {expect: not field.P1_RUN and not field.STATION_OK, within: 2.1s, for: 1min}
  - restore_link: panel
  - {expect: field.P1_RUN and not field.P2_RUN and field.STATION_OK, within: 5s, for: 10s}
