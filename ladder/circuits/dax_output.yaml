format: 1
about: >-
  One DAX output, timed for a crossing further on. Once the train is on this island the track says nothing
  more of its head, so the output runs on from its last speed. Distances are in feet.

inputs:
  SOUND, RING, TRAIN, MOTION, INBOUND: {about: From the predictor}
  DISTANCE, SPEED, ACCELERATION: {type: real, about: From the predictor}
  IT: {about: Island. Up while clear}
  APPEARED: {default: false, about: A shunt has just come from nowhere}
  ALLOWED: {default: true, about: No stick suppresses this move}
  BACKED_OFF: {default: false, about: The train has left the island on the side from which it came}

outputs: [DAX,
          $(REPEATERS.repeater)]

parameters:
  OFFSET: {value: 1000ft, min: 0ft, about: From this feed to the near edge of that crossing's island}
  SIGHT: {value: 2700ft, min: 0ft, about: How far toward that crossing the predictor is sure to see a train}
  BLIND_START: {value: false, about: A restart assumes a train on the track beyond SIGHT}
  WARNING: {value: 30s, min: 20s, max: 99s, about: That crossing's warning time}
  GAIN: {value: 0.0, min: 0.0, about: "In mph a second. A train that starts to gain this much, anywhere, still gets 20 s"}
  OVERRUN: {value: 10s, min: 0s, about: How long the output stays down after the train should have arrived}
  SLOWEST: {value: 10mph, min: 1mph, about: A train slower than this needs no DAX}

tables:
  REPEATERS: |
    repeater   | relay
    ENTERS     | TIMED_ENTRY
    BLIND      | BLIND_ENTRY
    MISSED     | OUTAGE_STICK
    SERVED     | APPROACH_RELAY
    ON_ITS_WAY | TAIL_HOLD
    DUE        | PREDICTION_STICK

rungs:
  # Entries, which start the run-on. They read the relays below as they were before the train reached the island.
  - coil: TIMED_ENTRY
    about: A train whose speed is known has just reached the island.
    when: APPROACH_RELAY and fell(IT) and EARLIEST <= 900

  - coil: UNTIMED_ENTRY
    about: A train has just reached it without showing a speed.
    when: SOUND and ALLOWED and TRAIN and fell(IT) and not (APPROACH_RELAY and previous(SPEED) > 0)

  - coil: RESTART
    about: The controller has just restarted with a train on its way, or with track that this end cannot see.
    when: first_scan() and (RUN_ON or (BLIND_START and IN_SERVICE and OFFSET > SIGHT))

  - coil: STALL
    about: The scan has stopped for long enough to miss a train at the island, at 100 ft a second.
    when: dt() > 2s and previous(DISTANCE) < 100 * (dt() / 1s)

  - coil: OUTAGE_STICK
    about: The reading is bad, and there was a train, or there has been time for one to pass out of sight.
    when: >-
      not SOUND and (OUTAGE_STICK or (SOUND_REPEATER and previous(TRAIN))
      or (OFFSET > SIGHT and held(not SOUND, 30s)))

  - {coil: RECOVERY, when: SOUND and not SOUND_REPEATER and (TRAIN or not IT), about: The reading returns with a train}
  - {coil: SOUND_REPEATER, when: SOUND, about: The reading is good. The rungs above see it a scan late}
  - {coil: IN_SERVICE, when: SOUND or IN_SERVICE, retain: true, about: This is not the first start}

  - coil: BLIND_ENTRY
    about: A train may have passed the island unmeasured.
    when: UNTIMED_ENTRY or RESTART or STALL or OUTAGE_STICK or RECOVERY

  # Prediction, while the head is in sight.
  - coil: APPROACH_RELAY
    about: A train comes toward the island, and no stick says that it is the partner's.
    when: SOUND and ALLOWED and IT and INBOUND

  - register: ARRIVAL
    about: The seconds until it would reach that crossing at its present speed.
    value: (DISTANCE + OFFSET) / max(SPEED, 1)
    when: APPROACH_RELAY

  - register: EARLIEST
    about: The same if it goes on gaining. Each scan takes one step of Newton's method.
    value: >-
      (DISTANCE + OFFSET + ACCELERATION * EARLIEST * EARLIEST / 2) / max(SPEED + ACCELERATION * EARLIEST, 1)
    when: APPROACH_RELAY

  - register: SOONEST
    about: The same if it began to gain GAIN now, which this end could not see once the head is past.
    value: (DISTANCE + OFFSET + GAIN * 11 / 15 * SOONEST * SOONEST) / max(SPEED + GAIN * 22 / 15 * SOONEST, 1)
    when: APPROACH_RELAY and GAIN > 0

  - register: DUE_IN
    about: The time until the warning is due there. SOONEST is given 20 s, and 2 s for the lag of the speed.
    type: duration
    value: min(1s * min(EARLIEST, 900) - WARNING, select(GAIN > 0, 1s * (min(SOONEST, 900) - 22), 1h))
    when: APPROACH_RELAY

  # The run-on timers. A blind entry sets them for any speed from SLOWEST up.
  - register: TO_DROP
    about: The time until the output is due to drop, for the first of the trains.
    type: duration
    value: >-
      select(BLIND_ENTRY or (TIMED_ENTRY and PREDICTION_STICK), 0s,
      min(select(TIMED_ENTRY, DUE_IN, 1h), select(RUN_ON, TO_DROP - dt(), 1h)))
    when: TIMED_ENTRY or BLIND_ENTRY or (RUN_ON and TO_DROP > 0s)

  - register: TO_PICK_UP
    about: The time until it may pick up, after the last of them.
    type: duration
    value: >-
      max(select(BLIND_ENTRY, 1s * (OFFSET / (SLOWEST * 22 / 15)) + OVERRUN, 0s),
      select(TIMED_ENTRY, 1s * min(ARRIVAL, 900) + OVERRUN, 0s), select(RUN_ON, TO_PICK_UP - dt(), 0s))
    when: TIMED_ENTRY or BLIND_ENTRY or RUN_ON

  - coil: TAIL_HOLD
    about: The tail is on this island, or is seen to move on toward that crossing. The train may have slowed.
    when: not IT or (MOTION and not INBOUND and DISTANCE < OFFSET)
    release: 3s

  - coil: RUN_ON
    about: Stick. A train has passed this island, and may not have reached that crossing.
    when: TIMED_ENTRY or BLIND_ENTRY or (RUN_ON and not BACKED_OFF and (TO_PICK_UP > 0s or TAIL_HOLD))
    retain: true

  # The output.
  - coil: PREDICTION
    about: The train would reach that crossing within its warning time.
    when: APPROACH_RELAY and DISTANCE + OFFSET <= (SPEED + ACCELERATION * (WARNING / 2s)) * (WARNING / 1s)

  - coil: MINIMUM_TIME
    about: It could be there in those 22 s by starting to gain GAIN.
    when: APPROACH_RELAY and GAIN > 0 and DISTANCE + OFFSET <= (SPEED + GAIN * 22 / 15 * 11) * 22

  - coil: SUDDEN_SHUNT
    about: A shunt has appeared. It is a train that shunts badly, or a short that makes a train seem slower.
    when: SOUND and ALLOWED and IT and APPEARED

  - coil: PREDICTION_STICK
    about: Once predicted, a train holds the output down until it reaches the island or has stopped.
    when: PREDICTION or MINIMUM_TIME or SUDDEN_SHUNT or (PREDICTION_STICK and ALLOWED and IT and (RING or INBOUND))

  - coil: DAX
    about: Down starts the warning at that crossing.
    when: SOUND and not PREDICTION_STICK and not (RUN_ON and TO_DROP <= 0s)

  # Repeaters, under other names that maps, scenarios and SCADA may use.
  - for REPEATERS: {coil: $repeater, when: $relay, about: Repeats $relay}

invariants:
  - name: bad-reading-drops-the-output
    holds: SOUND or not DAX
  - name: no-gap-at-the-island
    holds: not (TIMED_ENTRY and previous(PREDICTION_STICK) and DAX)
  - name: no-gap-as-the-reading-returns-with-a-train
    holds: not (DAX and rose(SOUND) and (TRAIN or not IT))
  - name: a-restart-distrusts-track-that-is-out-of-sight
    holds: not (DAX and first_scan() and BLIND_START and previous(IN_SERVICE) and OFFSET > SIGHT)
