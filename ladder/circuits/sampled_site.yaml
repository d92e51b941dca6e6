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
  NAMED: {default: false, about: An identity reader at the site has a train beside it}
  FROM_WEST, FROM_EAST: {default: false, about: The neighbour on that side has a train for this site}
  WEST_HEAD, EAST_HEAD, WEST_SPEED, EAST_SPEED: {type: real, default: 0, about: As that neighbour's herald has them}
  WEST_HAS, EAST_HAS: {default: false, about: That neighbour is following a train by itself}
  WEST_NEAREST, EAST_NEAREST: {type: real, default: 0, about: How far from it the nearest train is. 0 if unknown}
  WEST_ASTIR, EAST_ASTIR: {default: false, about: That train has moved lately}

outputs: [XR, TR, IR, SITE_CHECK, JUDGED, FOUND, CAUSE, INSPECT,
          NUMBER, CLAIM, HURRY, NEW, LEVEL, LENGTH, HAS, NEAREST, ASTIR,
          EASTWARD.ACTIVE, EASTWARD.HEAD, EASTWARD.SPEED, WESTWARD.ACTIVE, WESTWARD.HEAD, WESTWARD.SPEED,
          FREE, LOW, OVER, WARN, SOUND, EXPLAINED, MOVED, COMING, PASSED, STARTED]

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
  WARNING: {value: 30s, about: How long before a train XR drops}
  LEAST_WARNING: {value: 0s, about: What is left to a moving train that begins to gain speed at the worst moment}
  RUN_GAIN: {value: 0.3m/s/s, about: How fast such a train may gain speed}
  STOOD: {value: 15s, about: How long a train must stand or recede short of the site to end the warning}
  LOSS_OF_SHUNT: {value: 30s, about: How long it must watch again after a train has been out of its sight}
  STAND_TIME: {value: 5min, about: How long a shunt may lie still in range before the maintainer is called}
  IDLE: {value: 1s, about: The longest time from one visit to the next}
  FAST: {value: 100ms, about: The same while a train is near or soon due}
  STALE: {value: 3s, about: With no good pair for this long it is not sound}
  ONE_COUNT: {value: 0.00008, about: One count of the converter}

requires:
  - {holds: WEST_AT < AT, error: List the sites of each track from west to east}

rungs:
  # The receiver: a pair of samples becomes a signal, a distance and a speed.
  - {register: NUMBER, type: int, value: COUPLER, about: Its coupler}
  - {coil: MINE, when: PAIR and VISITED == COUPLER, about: The pair is this site's. Up for one scan}
  - coil: BAD_RATIO
    about: The last pair was not 4 to 1, with allowance for two counts and for what a train moved meanwhile.
    when: >-
      (BAD_RATIO and not MINE)
      or (MINE and max(READ_VALUE, 4 * CHECK_VALUE) >= 0.01 * RANGE.EMPTY * WEATHER
      and abs(READ_VALUE - 4 * CHECK_VALUE) > 0.05 * READ_VALUE + 8 * ONE_COUNT
      + select(TRAIN, 4 * RANGE.EMPTY * TOP_SPEED * (AGE / 1s) / REACH, 0))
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
  - register: SIGNAL
    about: The same with the weather taken out. Empty track reads 1.
    initial: 1
    value: LEVEL / max(WEATHER, 0.01)
    when: JUDGING and CALIBRATED
  - register: AHEAD
    about: The distance, carried on between samples while they keep coming.
    value: select(JUDGING, RANGE.DISTANCE - RANGE.SPEED * (AGE / 1s), AHEAD - RANGE.SPEED * (dt() / 1s))
    when: JUDGING or FRESH

  # Track and motion relays.
  - {coil: TR, when: SIGNAL >= 0.95, initial: true, about: The track relay. Up while nothing shunts the rails in range}
  - {coil: IR, when: TR or RANGE.DISTANCE >= ISLAND, initial: true, about: The island relay. Up while no train is over the site}
  - {coil: CLOSING, when: RANGE.SPEED > 0, about: The train is moving toward the site}
  - {coil: RECEDING, when: RANGE.SPEED < 0, about: The train is moving away}
  - coil: ENTRY_STICK
    about: The signal has come down from that of empty track no faster than a train could bring it.
    when: (JUDGING and TR) or (ENTRY_STICK and not RANGE.APPEARED)
  - coil: MOTION_STICK
    about: It has come down at a train's pace, and not crept as a leak or a failing coupler would.
    when: not TR and (MOTION_STICK or RANGE.SPEED >= 4 * LEAST_SPEED or held(RANGE.SPEED >= LEAST_SPEED, 5s))
  - {coil: TRAIN, when: not TR and ENTRY_STICK, about: A tracked train is in range}

  # Fault relays.
  - {coil: HIGH_SIGNAL, when: SIGNAL > 1.15, about: A rail is broken or a lead is open}
  - coil: LOW_SIGNAL
    about: Something shunts the rails that was not seen to come as a train does.
    when: (SIGNAL < 0.85 and not (ENTRY_STICK and MOTION_STICK)) or held(not (TR or TRAIN or RECEDING), STOOD)
  - coil: VANISHED
    about: A train that was approaching, or was near, has gone from one sample to the next.
    when: >-
      previous(TRAIN) and ((RANGE.VANISHED and (APPROACH_STICK or previous(AHEAD) < 0.3 * REACH))
      or (APPROACH_STICK and TR and FRESH and LEVEL > previous(LEVEL) + 0.035))
  - {coil: NO_SHUNT, when: NAMED and TR and FRESH, about: The reader has a train that the rails do not show}
  - register: FOUND
    about: The fault relay that is up, as a number for the maintainer.
    type: int
    value: >-
      select(not CALIBRATED, 5, select(BAD_RATIO, 1, select(HIGH_SIGNAL, 2, select(LOW_SIGNAL, 3,
      select(VANISHED or NO_SHUNT, 4, 0)))))
  - {coil: JUDGED, when: JUDGED or JUDGING or CAUSE != 0, about: It has had its turn since the start}
  - register: CAUSE
    about: The first fault, until a reset with nothing wrong. Lack of calibration ends by itself.
    type: int
    value: FOUND
    when: CAUSE == 0 or CAUSE == 5 or (RESET and FOUND == 0 and FRESH)
    retain: true
  - coil: FAULT_STICK
    about: Up while there is a cause. A coil is stored at once, and takes the cause to the disk with it.
    when: CAUSE != 0
    retain: true
  - coil: FRESH
    about: A good pair has come lately, and the link is up.
    when: LINKED and (JUDGING or (FRESH and not held(not JUDGING, STALE)))

  # Where the train is in its passage.
  - coil: APPROACH_STICK
    about: A train is closing, or has stopped short.
    when: TRAIN and IR and not RECEDING and (CLOSING or APPROACH_STICK)
  - coil: ISLAND_STICK
    about: A train has been over the site, and has yet to be seen moving off.
    when: not IR or (ISLAND_STICK and not (TR or RECEDING or CLOSING) and AHEAD < STAND_OFF)
  - coil: DEPARTURE_STICK
    about: A train has been over the site, and none has closed on it since, or can have done so unseen.
    when: not IR or (DEPARTURE_STICK and not TR and FRESH and not CLOSING)
  - {coil: ALONE, when: TR or (ALONE and IR), about: No train has passed since the track was empty}
  - coil: ASTIR
    about: A train in range has moved lately, or its speed is unknown.
    when: not TR and (CLOSING or RECEDING or not RANGE.TIMED)
    release: STOOD

  # Whether the site can be believed.
  - block: WATCH
    about: Keeps a train in mind while the site cannot see.
    type: wayside:broken_watch
    with: {TR: TR, SAMPLED: MINE, FRESH: FRESH, RESET: RESET, LOSS_OF_SHUNT: LOSS_OF_SHUNT}
  - block: STANDING
    about: A shunt that lies still hides what comes from beyond it. A fault has done all that this could.
    type: wayside:standing_shunt
    with: {TR: TR or FAULT_STICK, IR: IR, TRACKED: MOTION_STICK, ALONE: ALONE, TIMED: RANGE.TIMED,
           DISTANCE: RANGE.DISTANCE, SPEED: RANGE.SPEED, NEAR: STAND_OFF, STAND_TIME: STAND_TIME,
           ANNOUNCED: (EASTWARD.ANNOUNCED and WEST_SPEED > 3) or (WESTWARD.ANNOUNCED and EAST_SPEED > 3)}
  - coil: RANGE_CHECK
    about: Its distances are a train's, so its neighbours may use them.
    when: not FAULT_STICK and (TR or TRAIN) and not STANDING.SCREENED
  - coil: SITE_CHECK
    about: All that it says can be believed. Down warns each crossing that relies on it.
    when: FRESH and RANGE_CHECK and not WATCH.LOS_STICK
  - {coil: INSPECT, when: STANDING.LONG_STAND or DRIFTED, about: 'Up calls the maintainer, and warns nobody'}

  # Line circuits to the sites on each side.
  - {coil: HAS, when: APPROACH_STICK and ALONE and RANGE_CHECK, about: It is following a train by itself}
  - block: EASTWARD
    about: The next train that runs east.
    type: wayside:train_herald
    with: {FROM: FROM_WEST, FROM_HEAD: WEST_HEAD, FROM_SPEED: WEST_SPEED, TAKEN: EAST_HAS,
           OPPOSED: FROM_EAST and -EAST_HEAD < AT + 1.2 * REACH,
           COMING: APPROACH_STICK and RANGE_CHECK, ALONE: ALONE, OVER: not IR, DISTANCE: AHEAD,
           OWN_SPEED: RANGE.SPEED, HERE: AT, REACH: REACH}
  - block: WESTWARD
    about: The next train that runs west.
    type: wayside:train_herald
    with: {FROM: FROM_EAST, FROM_HEAD: EAST_HEAD, FROM_SPEED: EAST_SPEED, TAKEN: WEST_HAS,
           OPPOSED: FROM_WEST and WEST_HEAD > AT - 1.2 * REACH,
           COMING: APPROACH_STICK and RANGE_CHECK, ALONE: ALONE, OVER: not IR, DISTANCE: AHEAD,
           OWN_SPEED: RANGE.SPEED, HERE: -AT, REACH: REACH}
  - register: DUE_IN
    about: Seconds until a train that a neighbour announces is here.
    value: min(EASTWARD.DUE_IN, WESTWARD.DUE_IN)
  - coil: NEIGHBOUR_BLIND
    about: Something lies on a neighbour's island, so it can announce nothing. It may be a short.
    when: >-
      (WEST_ASTIR and WEST_NEAREST < ISLAND and not EASTWARD.ANNOUNCED)
      or (EAST_ASTIR and EAST_NEAREST < ISLAND and not WESTWARD.ANNOUNCED)
    pickup: 20s
  - register: NEAREST
    about: How far off the nearest train is, for its neighbours. 0 is unknown.
    value: select(SITE_CHECK, select(TR, REACH, max(AHEAD, 0)), 0)
  - block: WEST
    about: The track to the west.
    type: wayside:site_flank
    with: {OWN: AHEAD, SEEN: WEST_NEAREST, SPACING: AT - WEST_AT, REACH: REACH,
           OVER: not IR, SENT: WESTWARD.RECKONED and not EASTWARD.RECKONED}
  - block: EAST
    about: The track to the east.
    type: wayside:site_flank
    with: {OWN: AHEAD, SEEN: EAST_NEAREST, SPACING: EAST_AT - AT, REACH: REACH,
           OVER: not IR, SENT: EASTWARD.RECKONED and not WESTWARD.RECKONED}

  # How fast the train gains speed. One that has stood is taken to.
  - coil: STARTING
    about: The train has lately stood short of the site.
    when: APPROACH_STICK and RANGE.TIMED and not CLOSING
    release: 10s
  - {coil: STOP_STICK, when: APPROACH_STICK and (STARTING or STOP_STICK), about: It has stood since it came into range}
  - block: START
    about: Finds a gain too gentle for the range finder.
    type: wayside:starting_gain
    with: {STARTED: STOP_STICK, SPEED: RANGE.SPEED}
  - coil: RUNNING
    about: The train is closing with no stop, and is near enough for its speed to be exact.
    when: CLOSING and APPROACH_STICK and not STOP_STICK and AHEAD < 0.6 * REACH
  - register: LATE_SPEED
    about: Its speed, 5 s late.
    value: select(RUNNING, LATE_SPEED + (RANGE.SPEED - LATE_SPEED) * min(dt() / 5s, 1), RANGE.SPEED)
  - {coil: GAINING, when: RANGE.SPEED > LATE_SPEED + 0.35, about: It has drawn ahead of that by more than noise could}
  - register: GAIN
    about: In m/s each second.
    value: >-
      max(RANGE.ACCELERATION, START.GAIN, select(STARTING, START_GAIN, 0),
      select(GAINING, (RANGE.SPEED - LATE_SPEED) / 5, 0))

  # The calls for a warning, and the crossing relay that each of them drops.
  - coil: PREDICTED
    about: At its speed and its gain, the train will be here within the warning time.
    when: CLOSING and AHEAD <= (WARNING / 1s) * (RANGE.SPEED + GAIN * (WARNING / 2s))
  - {coil: ADVANCE_START, when: DUE_IN <= WARNING / 1s, about: So will a train that a neighbour announces}
  - coil: EARLY_START
    about: A slow train would have less than the least warning if it began to gain speed now.
    when: CLOSING and AHEAD <= (LEAST_WARNING / 1s) * (RANGE.SPEED + RUN_GAIN * (LEAST_WARNING / 2s))
  - {coil: POSITIVE_START, when: APPROACH_STICK and AHEAD < STAND_OFF, about: A train is so near that it is due even at rest}
  - {coil: UNTIMED, when: not (TR or RANGE.TIMED or DEPARTURE_STICK), about: A train is in range at an unknown speed}
  - coil: UNANNOUNCED
    about: A train is running into range past a blind neighbour, and there is no time to measure it.
    when: NEIGHBOUR_BLIND and TR and (RANGE.SPEED > 3 or (SIGNAL < 0.992 and not RANGE.TIMED))
  - coil: MASKED
    about: There are trains on both sides and one moves. The nearer hides the other.
    when: >-
      not TR and IR
      and ((WEST.OCCUPIED and EAST.OCCUPIED and (ASTIR or WEST_ASTIR or EAST_ASTIR)) or (MASKED and ASTIR))
  - coil: DUE
    about: A train is over the site, or may be within the warning time.
    when: ISLAND_STICK or PREDICTED or ADVANCE_START or EARLY_START or POSITIVE_START or UNANNOUNCED or UNTIMED or MASKED
  - {coil: STOP_TIMER, when: not (DUE or CLOSING), pickup: STOOD, about: The train has stood or receded for STOOD}
  - coil: XR
    about: The crossing relay. Down means warn. It picks up behind a train that leaves, or one that has stopped.
    when: not DUE and (XR or (DEPARTURE_STICK and RECEDING) or STOP_TIMER)
    initial: true

  # Its claim on the converter.
  - coil: HURRY
    about: A train is in range, or is or may be coming from the next site, or its warning is due within 15 s.
    when: >-
      TRAIN or CLOSING or (EASTWARD.ANNOUNCED and WEST_HAS) or (WESTWARD.ANNOUNCED and EAST_HAS)
      or NEIGHBOUR_BLIND or DUE_IN <= WARNING / 1s + 15
  - register: UNVISITED
    about: The time since its last visit began.
    type: duration
    initial: 1h
    value: select(BEGUN and VISITED == COUPLER, 0s, min(UNVISITED + dt(), 1h))
  - register: CLAIM
    about: Above 0 while it wants a visit. The longest wait wins, so a site in a hurry starves no other.
    type: duration
    value: select(UNVISITED + dt() >= select(HURRY, FAST, IDLE - VISIT), UNVISITED + dt(), 0s)

  # The train's length, on which no warning depends.
  - {coil: MEASURING, when: TRAIN and not FAULT_STICK and (APPROACH_STICK or not IR or rose(IR)), about: A train is passing}
  - register: PACE
    about: The speed at which the head came.
    value: select(MEASURING, RANGE.SPEED, 0)
    when: APPROACH_STICK or not MEASURING
  - register: RUN
    about: How far the head is past the site, at that speed. No train is longer than 10 km.
    value: select(MEASURING, select(APPROACH_STICK, -AHEAD, min(RUN + PACE * (dt() / 1s), 10000)), 0)
  - register: LENGTH
    about: The last train's length in metres. 0 after a fault.
    value: select(MEASURING, max(0, RUN - RANGE.DISTANCE - PACE * (AGE / 1s)), 0)
    when: (MEASURING and rose(IR)) or FAULT_STICK

  # Repeaters, for the ladders, maps and scenarios that use these names.
  - {coil: FREE, when: TR, about: No train is in range}
  - {coil: LOW, when: not TR, about: Something shunts the rails}
  - {coil: OVER, when: not IR, about: A train is over the site}
  - {coil: WARN, when: not XR, about: A road here must be warned}
  - {coil: SOUND, when: SITE_CHECK, about: The site can be believed}
  - {coil: EXPLAINED, when: ENTRY_STICK, about: The shunt came as a train does}
  - {coil: MOVED, when: MOTION_STICK, about: It came at a train's pace}
  - {coil: COMING, when: APPROACH_STICK, about: A train is closing or has stopped short}
  - {coil: PASSED, when: DEPARTURE_STICK, about: A train has been over the site}
  - {coil: STARTED, when: STOP_STICK, about: It has stood in range}

invariants:
  - name: a-fault-stays-until-reset
    holds: RESET or previous(CAUSE) == 0 or previous(CAUSE) == 5 or CAUSE == previous(CAUSE)
  - name: a-train-on-the-island-warns
    holds: IR or not XR
  - name: a-shunt-that-was-not-seen-to-come-warns
    holds: TR or ENTRY_STICK or not SITE_CHECK

alarms:
  - {name: ALARM, when: CAUSE != 0, about: The site has a fault. Its CAUSE says which}
  - name: DRIFTED
    about: With no train in range, the site has long read otherwise than the rest. Its distances are out.
    when: held(TR and not FAULT_STICK and abs(SIGNAL - 1) > 0.03, STAND_TIME)
