format: 1
about: >-
  At one site, the next train that runs one way: where its head is and how fast it goes. Each site hands this
  on to the one beyond, which so learns a train's direction and hears of it before it is in range.

inputs:
  FROM: {about: The site behind has such a train}
  FROM_HEAD: {type: real, about: 'Where its head is, in metres that grow the way it runs'}
  FROM_SPEED: {type: real, about: Its speed in m/s}
  OPPOSED: {about: The site beyond has a train that runs the other way and may be in range here}
  TAKEN: {about: The site beyond is following a train by itself}
  COMING: {about: A train is closing on this site or has stopped short of it}
  ALONE: {about: No train that is leaving blurs the reading}
  OVER: {about: A train is over this site}
  DISTANCE: {type: real, about: How far off the nearest train is}
  OWN_SPEED: {type: real, about: How fast it is closing}

outputs: [ACTIVE, HEAD, SPEED, APPROACHING, ANNOUNCED, RECKONED, DUE_IN]

parameters:
  HERE: {value: 0m, about: 'Where this site is, in the same metres'}
  REACH: {value: 1000m, about: How long a way a train that has passed is reckoned on}

rungs:
  - {coil: ANNOUNCED, when: FROM and FROM_HEAD < HERE, about: Such a train is on its way here}
  - coil: THIS_WAY
    about: The directional stick. The train that is coming was announced from behind, or from neither side.
    when: COMING and (THIS_WAY or (rose(COMING) and (ANNOUNCED or not OPPOSED)))
  - coil: MEASURED
    about: This site's own reading is the best that there is.
    when: THIS_WAY and (ALONE or not ANNOUNCED)
  - coil: RECKONED
    about: The head has passed and cannot be seen, so it is taken to keep its speed.
    when: >-
      not MEASURED and not TAKEN and SPEED > 1 and HEAD < HERE + 1.2 * REACH
      and (RECKONED or (OVER and fell(THIS_WAY)))
  - {coil: APPROACHING, when: THIS_WAY or ANNOUNCED, about: The reading is from the side behind}
  - {coil: ACTIVE, when: MEASURED or RECKONED or ANNOUNCED, about: HEAD and SPEED hold a train}
  - register: SPEED
    about: In m/s.
    value: select(MEASURED, OWN_SPEED, FROM_SPEED)
    when: not RECKONED
  - register: HEAD
    about: In metres.
    value: select(MEASURED, HERE - DISTANCE, select(RECKONED, HEAD + SPEED * (dt() / 1s), FROM_HEAD))
  - register: DUE_IN
    about: Seconds until the announced train is here.
    value: select(ANNOUNCED and FROM_SPEED > 1, (HERE - FROM_HEAD) / FROM_SPEED, 1000000)
