format: 1
about: >-
  Looks for signs that a train is at a gate, or past it, where no track circuit shows it. While there is one,
  the switch zone must be taken as occupied.

inputs:
  OUTER, INNER: {about: The track relays of the approach. Up while clear}
  ZONE: {about: That of the switch zone}
  EXIT: {about: "The track beyond the switch zone, as the switch lies, is clear"}
  LOST: {about: A train has been lost on the approach}
  GATE: {about: The gate is open}
  THROWING: {about: The switch is being driven}
  RESET: {about: Its rising edge says that someone has seen the switch zone empty}

outputs: [DOUBT]

parameters:
  ENABLED: {value: true, about: "If false, there is never any doubt"}
  T_STANDING: {value: 5min, min: 10s, max: 24h, about: The longest that a train stays in the outer approach}

rungs:
  - coil: AWAITED
    about: The gate has been open to the train in the inner approach, which has not been seen to enter.
    when: (GATE or AWAITED) and not (THROWING or rose(RESET) or (valid(ZONE) and (INNER or not ZONE)))
    retain: true

  - coil: ASTRIDE
    about: That train is on both sides of a switch zone that reads clear.
    when: AWAITED and valid(EXIT) and not EXIT

  - {coil: DOUBT, when: ENABLED and (LOST or ASTRIDE), about: A train may be in the switch zone unseen}

alarms:
  - {name: TRAIN_UNSEEN, when: DOUBT, latch: true, about: A train may have passed the gate unseen}
  - name: APPROACH_FAULT
    about: A train came into the inner approach from nowhere, or the outer one has been occupied too long.
    when: ENABLED and ((fell(INNER) and OUTER) or held(valid(OUTER) and not OUTER, T_STANDING))
    latch: true
