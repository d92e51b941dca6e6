format: 1
about: The standby takes over at once from a pump that trips.
ladder: ../../../ladder/pumps.yaml
map: ../../../io_maps/pumps.yaml
initial: {LEVEL: 1, FLOAT_DRY: true, P1_READY: true, P2_READY: true}
settle: 35s  # the pumps rest after a start
steps:
  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - {follow: P2_RUN, with: P2_RUNNING, after: 500ms}

  - set: {LEVEL: 2.1}
  - {expect: P1_RUN and not P2_RUN, for: 20s}
  - set: {P1_READY: false}
  - expect: P2_RUN and not P1_RUN and P1.NOT_READY and not STATION_OK

  - set: {P1_READY: true, P2_READY: false}
    about: Pump 1 is ready again, but must rest before it starts.
  - {expect: P1_RUN, after: 29s, within: 31s}
