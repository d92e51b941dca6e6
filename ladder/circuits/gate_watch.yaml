format: 1
about: >-
  Says when a train may be past a gate although the switch zone reads clear. While either output is up, that zone
  must be taken as occupied.

inputs:
  INNER: {about: The track relay of the inner approach. Up while clear}
  ZONE: {about: That of the switch zone}
  EXIT: {about: "The track beyond the switch zone, as the switch lies, is clear"}
  LOST: {about: A train has been lost on the approach}
  GATE: {about: The gate is open}
  GIVEN_UP: {about: "The switch is being driven, or another gate has it"}
  RESET: {about: Its rising edge says that someone has seen the switch zone empty}

outputs: [DOUBT, ASTRIDE]

parameters:
  ENABLED: {value: true, about: "If false, both outputs stay down"}

rungs:
  - {coil: DOUBT, when: ENABLED and LOST, about: A lost train may be anywhere ahead}

  - coil: ADMITTED
    about: The gate has been open, and the inner approach has not been clear since.
    when: (GATE or ADMITTED) and not (INNER or GIVEN_UP or rose(RESET))
    retain: true

  - coil: ASTRIDE
    about: Both sides of the switch zone are occupied, and nothing has shown that it is by two trains.
    when: ENABLED and ADMITTED and ZONE and not EXIT

alarms:
  - {name: TRAIN_UNSEEN, when: DOUBT, latch: true, about: A train may have passed the gate unseen}
