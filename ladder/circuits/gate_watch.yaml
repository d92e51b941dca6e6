format: 1
about: >-
  Looks for signs that a train is at a gate, or past it, where no track circuit shows it. While there is one,
  the switch zone must be taken as occupied.

inputs:
  INNER: {about: The track relay of the inner approach. Up while clear}
  ZONE: {about: That of the switch zone}
  EXIT: {about: "The track beyond the switch zone, as the switch lies, is clear"}
  LOST: {about: A train has been lost on the approach}
  GATE: {about: The gate is open}
  THROWING: {about: The switch is being driven}
  RESET: {about: Its rising edge says that someone has seen the switch zone empty}

outputs: [DOUBT]

parameters:
  ENABLED: {value: true, about: "If false, there is never any doubt"}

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
