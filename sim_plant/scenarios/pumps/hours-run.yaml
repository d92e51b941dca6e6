format: 1
about: Each pump's time run is counted, and survives a power cut along with whose duty it is.
ladder: ../../../ladder/pumps.yaml
map: ../../../io_maps/pumps.yaml
initial: {LEVEL: 1, FLOAT_DRY: true, P1_READY: true, P2_READY: true}
settle: 35s  # the pumps rest after a start
steps:
  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - {follow: P2_RUN, with: P2_RUNNING, after: 500ms}

  - set: {LEVEL: 2.1}
  - wait: 6min
  - set: {LEVEL: 0.4}
  - wait: 5s
  - controller: restart
  - expect: P1.RUN_TIME >= 359s and P1.RUN_TIME <= 361s and P2.RUN_TIME == 0s
  - expect: P2_DUTY and P1.STARTS == 1
