format: 1
about: The start level that SCADA wrote, and the stop level that an operator set, are in force after a power cut.
ladder: ../../../ladder/pumps.yaml
map: ../../../io_maps/pumps.yaml
initial: {LEVEL: 1, FLOAT_DRY: true, P1_READY: true, P2_READY: true}
settle: 35s  # the pumps rest after a start
steps:
  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - {follow: P2_RUN, with: P2_RUNNING, after: 500ms}

  - expect: START_LEVEL == 2
  - request: {START_LEVEL: 3, STOP_LEVEL: 0.7m}
  - wait: 100ms
  - controller: restart
  - set: {LEVEL: 2.9}
  - {expect: START_LEVEL == 3 and not P1_RUN and not P2_RUN, for: 1min}
  - set: {LEVEL: 3}
  - expect: P1_RUN
  - set: {LEVEL: 0.65}
  - expect: not P1_RUN
