format: 1
about: >-
  One DAX output, timed for a crossing further on. Once the train is on this island the track says nothing
  more of it, so the output runs on from its last speed.

inputs:
  SOUND, RING, INBOUND: {about: From the predictor}
  DISTANCE, SPEED, ACCELERATION: {type: real, about: From the predictor}
  IT: {about: Island. Up while clear}
  ALLOWED: {default: true, about: No stick suppresses this move}
  BACKED_OFF: {default: false, about: The train has left the island on the side from which it came}

outputs: [DAX]

parameters:
  OFFSET: {value: 1000ft, min: 0ft, about: From this feed to the near edge of that crossing's island}
  WARNING: {value: 30s, min: 20s, max: 99s, about: That crossing's warning time}
  OVERRUN: {value: 10s, min: 0s, about: How long the output stays down after the train should have arrived}

rungs:
  - coil: ENTERS
    about: For one scan, a train that this output serves has reached the island.
    when: SERVED and fell(IT) and ARRIVAL <= 15min

  - coil: SERVED
    about: A train comes toward the island, and no stick says that it is the partner's.
    when: SOUND and ALLOWED and IT and INBOUND

  - register: ARRIVAL
    about: When it would reach that crossing.
    type: duration
    value: 1s * ((DISTANCE + OFFSET) / max(SPEED, 1))
    when: SERVED

  - register: TO_DROP
    about: Run-on. The time until the output is due to drop, for the first of the trains.
    type: duration
    value: min(select(ENTERS, select(DUE, 0s, ARRIVAL - WARNING), 1h), select(RUN_ON, TO_DROP - dt(), 1h))
    when: ENTERS or (RUN_ON and TO_DROP > 0s)

  - register: TO_PICK_UP
    about: Run-on. The time until it may pick up, after the last of them.
    type: duration
    value: max(select(ENTERS, ARRIVAL + OVERRUN, 0s), select(RUN_ON, TO_PICK_UP - dt(), 0s))
    when: ENTERS or RUN_ON

  - coil: RUN_ON
    about: Stick. The output is timed from the last speed.
    when: ENTERS or (RUN_ON and not BACKED_OFF and (TO_PICK_UP > 0s or not IT))

  - coil: DUE
    about: Stick. The train would reach that crossing within its warning time.
    when: >-
      (SERVED and DISTANCE + OFFSET <= (SPEED + ACCELERATION * (WARNING / 2s)) * (WARNING / 1s))
      or (DUE and ALLOWED and IT and (RING or INBOUND))

  - coil: DAX
    about: Down starts the warning at that crossing.
    when: SOUND and not DUE and not (RUN_ON and TO_DROP <= 0s)

invariants:
  - name: bad-reading-drops-the-output
    holds: SOUND or not DAX
  - name: no-gap-at-the-island
    holds: not (ENTERS and previous(DUE) and DAX)
