format: 1
about: With the 4-20 mA loop open the level is not valid, and the float works the pumps.
ladder: ../../../ladder/pumps.yaml
map: ../../../io_maps/pumps.yaml
initial: {LEVEL: 1, FLOAT_DRY: true, P1_READY: true, P2_READY: true}
settle: 35s  # the pumps rest after a start
steps:
  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - {follow: P2_RUN, with: P2_RUNNING, after: 500ms}

  - set: {LEVEL: 2.1}
  - {expect: P1_RUN, for: 5s}
  - set: {LEVEL: -1.25}
    about: 0 mA.
  - expect: not P1_RUN and not STATION_OK
  - {expect: LEVEL_LOST and not P1_RUN and not P2_RUN, within: 3s, for: 1min}

  - set: {FLOAT_DRY: false}
  - {expect: P1_RUN and P2_RUN and HIGH_WATER, within: 13s}
  - set: {FLOAT_DRY: true}
  - {expect: not P1_RUN and not P2_RUN, after: 2min, within: 121s}
