format: 1
about: >-
  Proves a line circuit whose two ends one controller holds: what is heard must be what was sent. A fault shows only
  while the line is in the other state, perhaps for one train, so both alarms latch.

inputs:
  SENT: {about: The relay that feeds the line}
  HEARD: {about: The input at the far end}

outputs: [LINE_OK]

parameters:
  LINE_TIME: {value: 2s, min: 200ms, max: 10s, about: The longest that the input may take to follow the relay}

rungs:
  - {coil: LINE_OK, when: not (STUCK_ON or OPEN), about: No fault waits to be acknowledged}

invariants:
  - name: stray-supply-is-reported
    holds: STUCK_ON or not held(valid(HEARD) and HEARD and not SENT, LINE_TIME)

alarms:
  - name: STUCK_ON
    about: The input is on with the line not fed. Look for a cross with another wire.
    when: held(valid(HEARD) and HEARD and not SENT, LINE_TIME)
    latch: true
  - name: OPEN
    about: The line is fed and the input is off.
    when: held(valid(HEARD) and SENT and not HEARD, LINE_TIME)
    latch: true
