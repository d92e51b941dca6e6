format: 1
about: Two pumps empty a wet well, take turns at it, and stand in for each other.
ladder: ../../../ladder/pumps.yaml
map: ../../../io_maps/pumps.yaml
initial: {LEVEL: 1, FLOAT_DRY: true, P1_READY: true, P2_READY: true}
settle: 35s  # the pumps rest after a start
show: [LEVEL, START_LEVEL, P1_RUN, P2_RUN, P2_DUTY, P2_READY, STATION_OK]
steps:
  - {follow: P1_RUN, with: P1_RUNNING, after: 500ms}
  - {follow: P2_RUN, with: P2_RUNNING, after: 500ms}

  - set: {LEVEL: 2.1}
    about: The well fills to the start level, and pump 1 has the duty.
  - {expect: P1_RUNNING, within: 5s, for: 15s}
  - set: {LEVEL: 0.4}
    about: It is empty, and the duty passes on.
  - {expect: not P1_RUNNING and P2_DUTY, within: 5s, for: 35s}
  - request: {START_LEVEL: 1.5}
    about: SCADA lowers the start level, and the well fills again.
  - set: {LEVEL: 1.6}
  - {expect: P2_RUNNING, within: 5s, for: 15s}
  - set: {P2_READY: false}
    about: Pump 2 trips, so pump 1 stands in and the station calls for help.
  - {expect: P1_RUNNING and not STATION_OK, within: 5s, for: 15s}
  - set: {LEVEL: 0.4, P2_READY: true}
  - {expect: not P1_RUNNING and STATION_OK, within: 5s}
