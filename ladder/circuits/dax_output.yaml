format: 1
about: >-
  One DAX output, timed for a crossing further on. Once the train is on this island the track says nothing
  more of its head, so the output runs on from its last speed.

inputs:
  SOUND, RING, TRAIN, MOTION, INBOUND: {about: From the predictor}
  DISTANCE, SPEED, ACCELERATION: {type: real, about: From the predictor}
  IT: {about: Island. Up while clear}
  ALLOWED: {default: true, about: No stick suppresses this move}
  BACKED_OFF: {default: false, about: The train has left the island on the side from which it came}

outputs: [DAX]

parameters:
  OFFSET: {value: 1000ft, min: 0ft, about: From this feed to the near edge of that crossing's island}
  WARNING: {value: 30s, min: 20s, max: 99s, about: That crossing's warning time}
  OVERRUN: {value: 10s, min: 0s, about: How long the output stays down after the train should have arrived}
  SLOWEST: {value: 10mph, min: 1mph, about: A train slower than this needs no DAX}

rungs:
  - coil: ENTERS
    about: For one scan, a train that this output serves has reached the island.
    when: SERVED and fell(IT) and EARLIEST <= 900

  - coil: BLIND
    about: >-
      For one scan, a train may have passed the island unmeasured: during a restart or a bad reading, or
      before it had shown a speed.
    when: >-
      (first_scan() and RUN_ON)
      or (SOUND and (first_scan() or not previous(SOUND)) and (MISSED or TRAIN or not IT))
      or (SOUND and ALLOWED and TRAIN and fell(IT) and not (SERVED and previous(SPEED) > 0))

  - coil: MISSED
    about: Stick. There was a train when the reading went bad.
    when: not SOUND and (MISSED or (previous(SOUND) and previous(TRAIN)))

  - coil: SERVED
    about: A train comes toward the island, and no stick says that it is the partner's.
    when: SOUND and ALLOWED and IT and INBOUND

  - register: ARRIVAL
    about: The seconds until it would reach that crossing at its present speed.
    value: (DISTANCE + OFFSET) / max(SPEED, 1)
    when: SERVED

  - register: EARLIEST
    about: The same if it goes on gaining. Each scan takes one step of Newton's method.
    value: >-
      (DISTANCE + OFFSET + ACCELERATION * EARLIEST * EARLIEST / 2) / max(SPEED + ACCELERATION * EARLIEST, 1)
    when: SERVED

  - register: TO_DROP
    about: Run-on. The time until the output is due to drop, for the first of the trains.
    type: duration
    value: >-
      select(BLIND or (ENTERS and DUE), 0s,
      min(select(ENTERS, 1s * EARLIEST - WARNING, 1h), select(RUN_ON, TO_DROP - dt(), 1h)))
    when: ENTERS or BLIND or (RUN_ON and TO_DROP > 0s)

  - register: TO_PICK_UP
    about: Run-on. The time until it may pick up, after the last of them.
    type: duration
    value: >-
      max(select(BLIND, 1s * (OFFSET / (SLOWEST * 22 / 15)) + OVERRUN,
      select(ENTERS, 1s * min(ARRIVAL, 900) + OVERRUN, 0s)), select(RUN_ON, TO_PICK_UP - dt(), 0s))
    when: ENTERS or BLIND or RUN_ON

  - coil: ON_ITS_WAY
    about: The tail is on this island, or is seen to move on toward that crossing. The train may have slowed.
    when: not IT or (MOTION and not INBOUND and DISTANCE < OFFSET)
    release: 3s

  - coil: RUN_ON
    about: Stick. The output is timed from the last speed, or for any speed if none is known.
    when: ENTERS or BLIND or (RUN_ON and not BACKED_OFF and (TO_PICK_UP > 0s or ON_ITS_WAY))
    retain: true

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
  - name: no-gap-as-the-reading-returns-with-a-train
    holds: not (DAX and rose(SOUND) and (TRAIN or not IT))
