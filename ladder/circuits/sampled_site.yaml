format: 1
about: >-
  One coupler on a shared converter. It asks for its visits, checks each pair of samples, tells a train from a
  fault, and says when a road here would have to be warned. East is the way in which distances grow.

inputs:
  VISITED: {type: int, about: The coupler that the sampler is at}
  BEGUN: {about: A visit begins}
  PAIR: {about: Its two samples are in}
  READ_VALUE: {type: real, about: 'The read sample, in ohms'}
  CHECK_VALUE: {type: real, about: 'The check sample, on the same scale'}
  AGE: {type: duration, about: The time since the visit began}
  VISIT: {type: duration, about: How long a visit takes}
  LINKED: {about: The converter can be read}
  WEATHER: {type: real, about: 'What empty track reads now, as a share of its calibration'}
  WEATHER_KNOWN: {about: The sites have agreed on it}
  RESET: {about: The maintainer's reset}
  FROM_WEST, FROM_EAST: {default: false, about: The neighbour on that side has a train for this site}
  WEST_HEAD, EAST_HEAD, WEST_SPEED, EAST_SPEED: {type: real, default: 0, about: As that neighbour's herald has them}
  WEST_HAS, EAST_HAS: {default: false, about: That neighbour is following a train by itself}
  WEST_NEAREST, EAST_NEAREST: {type: real, default: 0, about: How far from it the nearest train is. 0 if unknown}
  WEST_ASTIR, EAST_ASTIR: {default: false, about: That train has moved lately}

outputs: [NUMBER, CLAIM, HURRY, NEW, LEVEL, FREE, OVER, HAS, NEAREST, ASTIR,
          WARN, SOUND, JUDGED, FOUND, CAUSE, LENGTH,
          EASTWARD.ACTIVE, EASTWARD.HEAD, EASTWARD.SPEED, WESTWARD.ACTIVE, WESTWARD.HEAD, WESTWARD.SPEED]

parameters:
  COUPLER: {value: 1, min: 1, max: 255, about: Its number on the converter and in the table}
  AT: {value: 0m, about: Where it is}
  WEST_AT: {value: -100000000m, about: Where the neighbour to the west is. By default there is none}
  EAST_AT: {value: 100000000m, about: The same to the east}
  TABLE: {value: ../tables/uncalibrated.csv, about: The calibration}
  REACH: {value: 1000m, about: How far it senses each way}
  ISLAND: {value: 60m, about: A train nearer than this counts as over the site}
  STAND_OFF: {value: 170m, about: 'A train that stands or creeps nearer than this is due, since it may start'}
  TOP_SPEED: {value: 50m/s, about: What moves faster is no train}
  LEAST_SPEED: {value: 1m/s, about: What comes into range slower is no train}
  START_GAIN: {value: 0.5m/s/s, about: How a train that starts is taken to gain speed}
  WARNING: {value: 30s, about: How long before a train WARN picks up}
  STOOD: {value: 15s, about: How long a train must stand or recede short of the site to end the warning}
  IDLE: {value: 1s, about: The longest time from one visit to the next}
  FAST: {value: 100ms, about: The same while a train is near or soon due}
  STALE: {value: 3s, about: With no good pair for this long it is not sound}
  ONE_COUNT: {value: 0.00008, about: One count of the converter}

requires:
  - {holds: WEST_AT < AT, error: List the sites of each track from west to east}

rungs:
  - {register: NUMBER, type: int, value: COUPLER, about: Its coupler}
  - {coil: MINE, when: PAIR and VISITED == COUPLER, about: The pair is this site's. Up for one scan}
  - coil: BAD_RATIO
    about: The last pair was not 4 to 1, with allowance for two counts and for what a train moved meanwhile.
    when: >-
      select(MINE, max(READ_VALUE, 4 * CHECK_VALUE) >= 0.01 * RANGE.EMPTY * WEATHER
      and abs(READ_VALUE - 4 * CHECK_VALUE) > 0.05 * READ_VALUE + 8 * ONE_COUNT
      + select(TRAIN, 4 * RANGE.EMPTY * TOP_SPEED * (AGE / 1s) / REACH, 0), BAD_RATIO)
  - {coil: NEW, when: MINE and not BAD_RATIO and AGE < STALE, about: A good pair. Up for one scan}
  - {coil: JUDGING, when: NEW and WEATHER_KNOWN, about: It can be held against the weather}

  - block: RANGE
    about: The nearest train's distance and speed, from the table of the side that it comes from.
    type: RANGE_FINDER
    with: {NEW: JUDGING, OHMS: READ_VALUE, WEATHER: WEATHER, AGE: AGE,
           SIDE: 'select(WESTWARD.APPROACHING, 1, 0) - select(EASTWARD.APPROACHING, 1, 0)',
           TABLE: TABLE, COUPLER: COUPLER, REACH: REACH, ISLAND: ISLAND, TOP_SPEED: TOP_SPEED}

  - {coil: CALIBRATED, when: RANGE.EMPTY > 0, about: The table has this coupler}
  - register: LEVEL
    about: The reading as a share of the calibrated empty one.
    value: READ_VALUE / RANGE.EMPTY
    when: NEW and RANGE.EMPTY > 0
  - {coil: JUDGED, when: JUDGED or JUDGING or CAUSE != 0, about: It has had its turn since the start}
  - {coil: LOW, when: 'select(JUDGING, CALIBRATED and LEVEL < 0.95 * WEATHER, LOW)', about: Something shunts it}
  - coil: EXPLAINED
    about: The reading has come down from that of empty track no faster than a train could bring it.
    when: select(JUDGING, not LOW or (EXPLAINED and not RANGE.APPEARED), EXPLAINED)
  - coil: MOVED
    about: It has come down at a train's pace, and not crept as a leak or a failing coupler would.
    when: LOW and (MOVED or RANGE.SPEED >= 4 * LEAST_SPEED or held(RANGE.SPEED >= LEAST_SPEED, 5s))
  - {coil: TRAIN, when: LOW and EXPLAINED, about: A tracked train is in range}
  - {coil: OVER, when: LOW and RANGE.DISTANCE < ISLAND, about: A train is over the site}
  - {coil: CLOSING, when: RANGE.SPEED > 0, about: The train is moving toward the site}
  - {coil: RECEDING, when: RANGE.SPEED < 0, about: The train is moving away}

  - register: FOUND
    about: What is wrong now. 1 ratio, 2 too high, 3 too low, 4 a train has vanished, 5 not calibrated.
    type: int
    value: >-
      select(not CALIBRATED, 5, select(BAD_RATIO, 1, select(not JUDGING, select(FOUND == 2 or FOUND == 3, FOUND, 0),
      select(LEVEL > 1.15 * WEATHER, 2, select(LEVEL < 0.85 * WEATHER and not (EXPLAINED and MOVED), 3,
      select(RANGE.VANISHED and (COMING or previous(OVER)) and previous(TRAIN), 4, 0))))))
  - register: CAUSE
    about: The first fault, until a reset with nothing wrong. Lack of calibration ends by itself.
    type: int
    value: FOUND
    when: CAUSE == 0 or CAUSE == 5 or (RESET and FOUND == 0 and FRESH)
    retain: true
  - coil: FRESH
    about: A good pair has come lately, and the link is up.
    when: LINKED and (JUDGING or (FRESH and not held(not JUDGING, STALE)))
  - {coil: SOUND, when: FRESH and CAUSE == 0, about: What it says can be believed}
  - {coil: FREE, when: not LOW, about: No train is in range}

  - coil: COMING
    about: A train is closing, or has stopped short.
    when: TRAIN and not (OVER or RECEDING) and (CLOSING or COMING)
  - {coil: ALONE, when: not LOW or (ALONE and not OVER), about: No train has passed since the track was empty}
  - {coil: HAS, when: COMING and ALONE, about: It is following a train by itself}
  - register: AHEAD
    about: The distance, carried on between samples.
    value: select(JUDGING, RANGE.DISTANCE - RANGE.SPEED * (AGE / 1s), AHEAD - RANGE.SPEED * (dt() / 1s))

  - block: EASTWARD
    about: The next train that runs east.
    type: wayside:train_herald
    with: {FROM: FROM_WEST, FROM_HEAD: WEST_HEAD, FROM_SPEED: WEST_SPEED, OPPOSED: FROM_EAST, TAKEN: EAST_HAS,
           COMING: COMING, ALONE: ALONE, OVER: OVER, DISTANCE: AHEAD, OWN_SPEED: RANGE.SPEED,
           HERE: AT, REACH: REACH}
  - block: WESTWARD
    about: The next train that runs west.
    type: wayside:train_herald
    with: {FROM: FROM_EAST, FROM_HEAD: EAST_HEAD, FROM_SPEED: EAST_SPEED, OPPOSED: FROM_WEST, TAKEN: WEST_HAS,
           COMING: COMING, ALONE: ALONE, OVER: OVER, DISTANCE: AHEAD, OWN_SPEED: RANGE.SPEED,
           HERE: -AT, REACH: REACH}
  - register: DUE_IN
    about: Seconds until a train that a neighbour announces is here.
    value: min(EASTWARD.DUE_IN, WESTWARD.DUE_IN)

  - {register: NEAREST, value: 'select(SOUND, select(LOW, max(AHEAD, 0), REACH), 0)', about: For its neighbours}
  - coil: ASTIR
    about: A train in range has moved lately, or its speed is unknown.
    when: LOW and (CLOSING or RECEDING or not RANGE.TIMED)
    release: STOOD
  - block: WEST
    about: The track to the west.
    type: wayside:site_flank
    with: {OWN: AHEAD, SEEN: WEST_NEAREST, SPACING: AT - WEST_AT, REACH: REACH,
           OVER: OVER, SENT: WESTWARD.RECKONED and not EASTWARD.RECKONED}
  - block: EAST
    about: The track to the east.
    type: wayside:site_flank
    with: {OWN: AHEAD, SEEN: EAST_NEAREST, SPACING: EAST_AT - AT, REACH: REACH,
           OVER: OVER, SENT: EASTWARD.RECKONED and not WESTWARD.RECKONED}
  - coil: MASKED
    about: There are trains on both sides and one moves. The nearer hides the other, which is so taken to be due.
    when: >-
      LOW and not OVER
      and ((WEST.OCCUPIED and EAST.OCCUPIED and (ASTIR or WEST_ASTIR or EAST_ASTIR)) or (MASKED and ASTIR))

  - coil: PASSED
    about: A train has been over the site, and none has closed on it since, or can have done so unseen.
    when: OVER or (PASSED and LOW and FRESH and not CLOSING)
  - coil: STARTING
    about: The train has lately stood short of the site. When it moves, it will be gaining speed.
    when: COMING and RANGE.TIMED and not CLOSING
    release: 10s
  - {coil: STARTED, when: COMING and (STARTING or STARTED), about: Stick. It has stood since it came into range}
  - {block: START, type: wayside:starting_gain, with: {STARTED: STARTED, SPEED: RANGE.SPEED}}
  - register: GAIN
    about: In m/s each second.
    value: max(RANGE.ACCELERATION, START.GAIN, select(STARTING, START_GAIN, 0))
  - coil: DUE
    about: A train is over the site or will be within the warning time. One of unknown speed is taken to be.
    when: >-
      OVER or MASKED or (LOW and not RANGE.TIMED and not PASSED) or DUE_IN <= WARNING / 1s
      or (COMING and AHEAD < STAND_OFF)
      or (CLOSING and AHEAD <= (WARNING / 1s) * (RANGE.SPEED + GAIN * (WARNING / 2s)))
  - coil: WARN
    about: From when a train is due until it has passed and recedes, or has stood or receded for STOOD.
    when: DUE or (WARN and not (PASSED and RECEDING) and not held(not (DUE or CLOSING), STOOD))

  - coil: HURRY
    about: A train is in range here, or is coming from the next site, or its warning is due within 15 s.
    when: >-
      TRAIN or CLOSING or (EASTWARD.ANNOUNCED and WEST_HAS) or (WESTWARD.ANNOUNCED and EAST_HAS)
      or DUE_IN <= WARNING / 1s + 15
  - register: UNVISITED
    about: The time since its last visit began.
    type: duration
    initial: 1h
    value: select(BEGUN and VISITED == COUPLER, 0s, min(UNVISITED + dt(), 1h))
  - register: CLAIM
    about: Above 0 while it wants a visit. The longest wait wins, so a site in a hurry starves no other.
    type: duration
    value: select(UNVISITED + dt() >= select(HURRY, FAST, IDLE - VISIT), UNVISITED + dt(), 0s)

  - {register: PACE, value: RANGE.SPEED, when: COMING, about: The speed at which the head came}
  - register: RUN
    about: How far the head is past the site, at that speed.
    value: select(COMING, -AHEAD, RUN + PACE * (dt() / 1s))
    when: COMING or OVER or fell(OVER)
  - register: LENGTH
    about: The last train's length in metres. No warning depends on it.
    value: max(0, RUN - RANGE.DISTANCE - PACE * (AGE / 1s))
    when: fell(OVER) and TRAIN

invariants:
  - name: a-fault-stays-until-reset
    holds: RESET or previous(CAUSE) == 0 or previous(CAUSE) == 5 or CAUSE == previous(CAUSE)

alarms:
  - {name: ALARM, when: CAUSE != 0, about: The site has a fault. Its CAUSE says which}
