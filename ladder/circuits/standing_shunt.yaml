format: 1
about: >-
  A shunt that lies still in a site's range. It may be a train, or a short that arose under one and stayed behind.
  Either hides what comes from beyond it, so the site is believed only while nothing else moves.

inputs:
  TR: {about: The track relay. Up while nothing shunts the rails in range}
  IR: {about: The island relay. Up while nothing is over the site}
  TRACKED: {about: The shunt came into range at a train's pace}
  ALONE: {about: No train has passed over the site since the track was empty}
  TIMED: {about: Its speed is known}
  DISTANCE: {type: real, about: How far off it is}
  SPEED: {type: real, about: 'How fast it is closing, in m/s'}
  ANNOUNCED: {about: A neighbour has a train on the move toward this site}

outputs: [SCREENED]

parameters:
  NEAR: {value: 170m, about: A train beyond a shunt as near as this cannot be timed}
  STAND_TIME: {value: 5min, about: How long a shunt may lie still before the maintainer is called}

rungs:
  - coil: AT_REST
    about: A shunt off the island has stopped.
    when: TRACKED and IR and TIMED and abs(SPEED) < 1
    pickup: 5s
  - coil: LEFT_BEHIND
    about: Stick. It came to rest after a train had passed, and has not gone on.
    when: not TR and SPEED > -1.5 and ((AT_REST and not ALONE) or LEFT_BEHIND)
  - coil: SECOND_TRAIN
    about: A train is announced, and it is not this shunt, which does not move.
    when: AT_REST and ANNOUNCED
    pickup: 4s
  - coil: RETURNING
    about: Something closes on the site although the last train had left it.
    when: LEFT_BEHIND and (SPEED > 1.5 or not IR)
  - coil: STAND_TIMER
    about: The shunt has lain for STAND_TIME, on the island or off it.
    when: not TR and abs(SPEED) < 1.5
    pickup: STAND_TIME
  - coil: SCREENED
    about: Stick. A train may be hidden behind the shunt. Only empty track releases it.
    when: not TR and (SCREENED or SECOND_TRAIN or RETURNING or (STAND_TIMER and DISTANCE < NEAR))

invariants:
  - name: only-empty-track-releases
    holds: TR or not fell(SCREENED)

alarms:
  - name: LONG_STAND
    about: A shunt has lain still in range for longer than a train should. It may be a short across the rails.
    when: STAND_TIMER
