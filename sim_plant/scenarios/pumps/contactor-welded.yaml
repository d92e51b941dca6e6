format: 1
about: A pump that runs with no command raises an alarm.
ladder: ../../../ladder/pumps.yaml
map: ../../../io_maps/pumps.yaml
initial: {LEVEL: 1, FLOAT_DRY: true, P1_READY: true, P2_READY: true}
settle: 35s  # the pumps rest after a start
steps:
  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - {follow: P2_RUN, with: P2_RUNNING, after: 500ms}

  - set: {P2_RUNNING: true}
  - {expect: P2.RUNS_UNCALLED, after: 5s, within: 6s}
