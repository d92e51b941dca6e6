format: 1
about: The duty pump empties the well from the start level to the stop level, and then the duty changes.
ladder: ../../../ladder/pumps.yaml
map: ../../../io_maps/pumps.yaml
initial: {LEVEL: 1, FLOAT_DRY: true, P1_READY: true, P2_READY: true}
settle: 35s  # the pumps rest after a start
steps:
  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - {follow: P2_RUN, with: P2_RUNNING, after: 500ms}

  - set: {LEVEL: 1.99}
  - {expect: not P1_RUN and not P2_RUN, for: 10s}
  - set: {LEVEL: 2}
  - expect: P1_RUN
  - set: {LEVEL: 0.51}
  - {expect: P1_RUN and not P2_RUN, for: 1min}
  - set: {LEVEL: 0.5}
  - {expect: not P1_RUN and not P2_RUN, for: 1min}

  - set: {LEVEL: 2.1}
  - {expect: P2_RUN and not P1_RUN, for: 1min}
  - set: {LEVEL: 0.4}
  - wait: 1min
  - set: {LEVEL: 2.1}
  - {expect: P1_RUN and not P2_RUN and P1.STARTS == 2 and P2.STARTS == 1, within: 1s}
