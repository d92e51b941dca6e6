format: 1
about: >-
  Tells a short across the rails from a standing train. Both read alike and hide whatever comes behind them,
  so only how the shunt came there, and how long it stays, can tell. Distances are in feet.

inputs:
  TRAIN, MOTION, STANDING, APPEARED: {about: From the estimator}
  DISTANCE, SPEED: {type: real, about: From the estimator}
  REACH: {type: real, about: A shunt nearer than this hides a train that is due}
  MEASURING: {about: The estimator is calibrated and has a good reading}
  IT: {about: Island. Up while clear}
  MAY_STOP_BEYOND: {default: true, about: A train that has passed the island may stop in this approach}

outputs: [SHORT_STICK]

parameters:
  STAND_TIME: {value: 20min, min: 30s, max: 99min, about: The longest that a shunt may stand there}

rungs:
  - coil: MOTION_STICK
    about: The shunt has been seen to move since it appeared, so it has wheels.
    when: TRAIN and not APPEARED and (MOTION or MOTION_STICK)

  - coil: DEPARTURE_STICK
    about: The shunt is what a train left behind as it went off the island.
    when: TRAIN and ((not IT and valid(IT)) or (DEPARTURE_STICK and SPEED < 3))

  - coil: LOW_EZ
    about: A shunt stands or creeps within REACH. As a train draws away from a short, the short seems to creep.
    when: TRAIN and IT and DISTANCE < REACH and abs(SPEED) < 3

  - coil: NO_MOTION_TIMER
    about: It came from nowhere, or was found at a start, and has not moved.
    when: LOW_EZ and not MOTION_STICK
    pickup: 4s

  - coil: DEPARTURE_TIMER
    about: It was left where no train stops. Far out, a slow train shows no speed, so it must be seen to stand.
    when: LOW_EZ and DEPARTURE_STICK and not MAY_STOP_BEYOND and (STANDING or DISTANCE < REACH / 2)
    pickup: 4s

  - coil: LOW_EZ_TIMER
    about: It has stood for longer than a train may.
    when: LOW_EZ and not SHORT_STICK
    pickup: STAND_TIME

  - coil: SHORT_GONE
    about: The track reads empty, or a train is seen to leave beyond the place. A short would hide that.
    when: MEASURING and (not TRAIN or (SPEED < -5 and DISTANCE > 1.1 * SHORT_AT + 100))

  - coil: SHORT_STICK
    about: The shunt is taken for a short. No train that passes over it clears this.
    when: NO_MOTION_TIMER or DEPARTURE_TIMER or LOW_EZ_TIMER or (SHORT_STICK and not SHORT_GONE)
    retain: true

  - register: SHORT_AT
    about: The farthest that it has stood, for the maintainer too.
    value: select(SHORT_STICK, max(SHORT_AT, DISTANCE), 0)
    when: LOW_EZ or not SHORT_STICK
    retain: true

invariants:
  - name: a-shunt-that-never-moved-is-a-short
    holds: SHORT_STICK or not held(LOW_EZ and not MOTION_STICK, 4s)
  - name: nothing-stands-longer-than-the-stand-time
    holds: not held(LOW_EZ and not SHORT_STICK, STAND_TIME)
  - name: only-a-good-reading-clears-a-short
    holds: MEASURING or not fell(SHORT_STICK)
