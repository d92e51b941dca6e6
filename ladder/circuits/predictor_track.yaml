format: 1
about: >-
  Constant warning time on one track, with all that a larger site needs to know of the train. The estimator
  measures; these rungs decide. Distances are in feet, speeds in feet a second.

inputs:
  Z_RE, Z_IM: {type: real, about: "The impedance at the feed, in ohms. Read both parts in one request"}
  IT: {about: Island. Up while clear}
  RECALIBRATE: {default: false, about: Forgets the calibration. The track must then be empty}
  MAY_STOP_BEYOND: {default: true, about: A train that has passed the island may stop in this approach}

outputs: [XR, EZ, RING, SOON, SOUND, ARRIVED, TRAIN, MOTION, INBOUND, DISTANCE, SPEED, ACCELERATION,
          PREEMPT, TRACK_CHECK, ISLAND_CHECK, APPEARED,
          LIVE, FROZEN, VANISHES, CLOSING, EXPECTED, HIDDEN, WARY, DUE, COMING, NEAR, PACE]  # repeaters

parameters:
  FREQUENCY: {value: 156Hz, about: Of the transmitter}
  APPROACH: {value: 3500ft, about: From the feed to each termination shunt}
  WARNING: {value: 30s, min: 20s, max: 99s, about: From the start of the warning to the train at the island}
  BIDIRECTIONAL: {value: true, about: The feed sees two equal approaches. False where joints cut one off}
  ISLAND: {value: 120ft, min: 0ft, max: 1000ft, about: The island's length}
  ISLAND_OFFSET: {value: 0ft, min: -500ft, max: 500ft, about: How far out from the feed the island's middle is}
  ADVANCE: {value: 0s, min: 0s, max: 60s, about: How long PREEMPT leads the warning}
  GAIN: {value: 0.0, min: 0.0, about: "In mph a second. A train that starts to gain this much still gets 20 s"}
  LOSS_OF_SHUNT: {value: 60s, min: 16s, max: 10min, about: How long a train that vanishes holds the warning}
  LOSS_INBOUND: {value: 0s, min: 0s, max: 99min, about: 'The same while one that was running in stays unseen, if this is longer'}
  STOP_DELAY: {value: 10s, min: 5s, max: 10min, about: How long the warning goes on after inbound motion ends}
  POSITIVE_START: {value: 25ft, min: 0ft, about: A train that stands this near to the island holds the warning}
  STAND_TIME: {value: 20min, min: 30s, max: 99min, about: A shunt that stands for this long is taken for a short}
  START_DELAY: {value: 0s, min: 0s, max: 10min, about: How long empty track is doubted after a start or a lost link}
  CALIBRATION: {value: 20s, min: 5s, max: 10min, about: How long the track must be empty after a first start}
  INDUCTANCE: {value: 0.5, about: "Of the rails, in mH for 1000 ft"}
  LINE_SPEED: {value: 60mph, about: The fastest train that must get its full warning}
  RESPONSE: {value: 8s, min: 0s, about: The time in which to measure that train. Only checked}
  BALLAST: {value: 4ohm, min: 2ohm, about: "The wettest that the track gets, for 1000 ft. Only checked"}

tables:
  LENGTHS: |
    above | hertz | least | at_2 | at_4 | at_6
    0     | 86    | 1000  | 5350 | 7950 | 9280
    86    | 114   | 750   | 4525 | 6450 | 7448
    114   | 156   | 600   | 3925 | 5550 | 6349
    156   | 211   | 475   | 3350 | 4800 | 5494
    211   | 285   | 400   | 2950 | 4225 | 4762
    285   | 348   | 400   | 2625 | 3675 | 4151
    348   | 430   | 400   | 2300 | 3350 | 3785
    430   | 525   | 400   | 2150 | 3150 | 3641
    525   | 645   | 400   | 1950 | 2800 | 3175
    645   | 790   | 400   | 1725 | 2475 | 2808
    790   | 970   | 400   | 1550 | 2175 | 2472
  REPEATERS: |
    repeater | relay
    LIVE     | INPUT_CHECK
    FROZEN   | SAMPLE_TIMER
    ARRIVED  | ISLAND_CHECK
    VANISHES | LOS
    CLOSING  | INBOUND_STICK
    EXPECTED | APPROACH_OCCUPIED
    HIDDEN   | LOS_STICK
    SOUND    | TRACK_CHECK
    WARY     | MOTION_SENSING
    DUE      | PREDICTION
    COMING   | PREDICTION_STICK
    NEAR     | POSITIVE_START_TIMER
    SOON     | PREEMPT

requires:
  - holds: FREQUENCY >= 86 and FREQUENCY <= 970
    warning: the frequency is outside the table of approach lengths, which runs from 86 to 970 Hz
  - for LENGTHS:
      holds: >-
        FREQUENCY <= $above or FREQUENCY > $hertz or (APPROACH >= $least - 0.5
        and APPROACH <= select(BALLAST < 4, $at_2, select(BALLAST < 6, $at_4, $at_6)) + 0.5)
      warning: >-
        the approach is outside the frequency table: at $hertz Hz it is $least ft at least, and at most
        $at_2, $at_4 or $at_6 ft on 2, 4 or 6 ohm ballast
  - holds: APPROACH + 0.5 >= LINE_SPEED * 22 / 15 * ((WARNING + ADVANCE + RESPONSE) / 1s)
    warning: the approach is too short for the line speed and the warning time

rungs:
  - block: LINE
    type: APPROACH_ESTIMATOR
    retain: true
    with:
      Z_RE: Z_RE
      Z_IM: Z_IM
      VALID: valid(Z_RE) and valid(Z_IM)
      ISLAND_CLEAR: IT
      RECALIBRATE: RECALIBRATE and valid(RECALIBRATE)
      FREQUENCY: FREQUENCY
      APPROACH: APPROACH
      BIDIRECTIONAL: BIDIRECTIONAL
      INDUCTANCE: INDUCTANCE
      CALIBRATION: CALIBRATION

  - {coil: TRAIN, when: LINE.TRAIN, about: Something shunts the approach}
  - {coil: MOTION, when: LINE.MOTION, about: "It moves, either way"}
  - {coil: INBOUND, when: LINE.INBOUND, about: It moves toward the feed}
  - {coil: APPEARED, when: LINE.APPEARED, about: A shunt has just come from nowhere}
  - {register: EZ, value: LINE.EZ, about: 100 with the approach empty and near 0 with a train at the feed}
  - {register: DISTANCE, value: LINE.DISTANCE, about: From the feed to the train}
  - {register: SPEED, value: LINE.SPEED, about: Toward the feed}
  - {register: TO_GO, value: DISTANCE - ISLAND / 2 - ISLAND_OFFSET, about: From the train to the island}

  # The reading.
  - coil: INPUT_CHECK
    about: All three inputs come from the field, and none is a stand-in.
    when: valid(Z_RE) and valid(Z_IM) and valid(IT)

  - coil: SAMPLE_TIMER
    about: No new sample. A dead short over the feed is excused, since it has no noise.
    when: not LINE.FRESH and (IT or EZ >= 1)
    pickup: 2s

  - coil: TROUBLE
    about: The reading cannot be used. It must then be good for long enough to show a speed.
    when: not INPUT_CHECK or SAMPLE_TIMER or LINE.UNEXPLAINED
    release: 3s

  - coil: START_TIMER
    about: The inputs have been back for long enough to show a train that came meanwhile and shunts badly.
    when: INPUT_CHECK
    pickup: START_DELAY

  - coil: ISLAND_CHECK
    about: The island and the impedance agree that a train is at the road.
    when: INPUT_CHECK and not IT and TRAIN and TO_GO < 100

  # Loss of shunt. LOS reads the three relays below it as they were before the train went.
  - {coil: INNER_ZONE, when: TRAIN and DISTANCE < 0.9 * APPROACH - 50, about: The train is well inside the approach}

  - coil: LOS
    about: "A train has gone that was not leaving: at once, as its shunt faded, or while the controller was off."
    when: >-
      (APPROACH_OCCUPIED and (LINE.VANISHED or LINE.UNEXPLAINED or (IT and INBOUND_STICK and not TRAIN)))
      or (RESTART_STICK and rose(LINE.READY) and not INNER_ZONE)

  - coil: INBOUND_STICK
    about: The train has run in, and has not backed away for long. A fading shunt looks like a reversal.
    when: >-
      IT and ((INBOUND and (INNER_ZONE or SPEED > 10))
      or (INBOUND_STICK and (TRAIN or LINE.UNEXPLAINED) and not held(MOTION and not INBOUND, 20s)))

  - coil: APPROACH_OCCUPIED
    about: A train is here, and is not going away. From the island it may pass out of sight over joints.
    when: >-
      (IT or BIDIRECTIONAL) and ((TRAIN and (INBOUND or INBOUND_STICK or not (MOTION and IT)))
      or (APPROACH_OCCUPIED and LINE.UNEXPLAINED))

  - coil: RESTART_STICK
    about: Remembers such a train through a power cut. The first reading after it must show the train again.
    when: >-
      (APPROACH_OCCUPIED and (INNER_ZONE or RESTART_STICK))
      or (RESTART_STICK and not LINE.READY and not (RECALIBRATE and valid(RECALIBRATE)))
    retain: true

  - coil: LOS_STICK
    about: The lost train may still be there, until it shows on the island or the time is up.
    when: >-
      LOS or (LOS_STICK and not ISLAND_CHECK
      and not held(not LOS, max(LOSS_OF_SHUNT, select(UNSEEN_STICK, LOSS_INBOUND, 0s))))
    retain: true

  - coil: UNSEEN_STICK
    about: It had run in and has not shown since, even on the island. It may be slow, or have stopped.
    when: LOS_STICK and not INNER_ZONE and (IT or not valid(IT)) and (previous(INBOUND_STICK) or UNSEEN_STICK)
    retain: true

  # A short across the rails.
  - block: STRAY
    type: wayside:stray_shunt
    with:
      for name in TRAIN MOTION DISTANCE SPEED IT MAY_STOP_BEYOND STAND_TIME:
        $name: $name
      STANDING: LINE.STANDING
      APPEARED: LINE.APPEARED
      MEASURING: LINE.READY and not TROUBLE
      REACH: min(ISLAND / 2 + LINE_SPEED * 22 / 15 * ((WARNING + ADVANCE) / 1s), 0.9 * APPROACH)

  - coil: TRACK_CHECK
    about: What the estimator says can be believed.
    when: LINE.READY and (START_TIMER or TRAIN) and not (TROUBLE or LOS_STICK or STRAY.SHORT_STICK)

  # Prediction.
  - coil: MOTION_SENSING
    about: Stick. A train has stood or has passed. It may hide another, so any inbound motion warns until it has gone.
    when: >-
      not IT or held(LINE.STANDING, STOP_DELAY) or held(PREDICTION_STICK and not INBOUND, STOP_DELAY / 2)
      or (MOTION_SENSING and (TRAIN or not TRACK_CHECK))

  - block: START
    about: A DAX runs on at this gain for minutes, so it must end soon after the train's does.
    type: wayside:starting_gain
    with: {STARTED: MOTION_SENSING and INBOUND, SPEED: SPEED, LAG: 4s, LEAST: 0.07}
  - {register: ACCELERATION, value: "max(LINE.ACCELERATION, START.GAIN, 0)", about: A driver may let the brakes off}

  - register: MEAN_SPEED
    about: Over the warning time. Under 10 mph, a little power would soon make much more of it.
    value: max(SPEED + ACCELERATION * (WARNING / 2s), (2 * SPEED + 14) / 3)

  - coil: MINIMUM_TIME
    about: A slow train could be here in 20 s by starting to gain GAIN. 2 s more allow for the lag of its speed.
    when: GAIN > 0 and TO_GO <= (SPEED + GAIN * 22 / 15 * 11) * 22

  - coil: PREDICTION
    about: The train would reach the island within the warning time. One that comes from nowhere may.
    when: LINE.APPEARED or (INBOUND and (MOTION_SENSING or MINIMUM_TIME or TO_GO <= MEAN_SPEED * (WARNING / 1s)))

  - coil: PREDICTION_STICK
    about: Once predicted, a train holds the warning until it reaches the island or has stopped.
    when: >-
      (IT or not TRAIN or (TO_GO > 0 and DISTANCE > 30)) and (PREDICTION
      or (PREDICTION_STICK and not held(not (PREDICTION or INBOUND or TROUBLE), STOP_DELAY)))

  - coil: POSITIVE_START_TIMER
    about: A train stands so near that it could creep to the road with no motion seen.
    when: TRAIN and LINE.STANDING and TO_GO <= POSITIVE_START
    pickup: 2s

  - coil: FALSE_ISLAND
    about: The island is down with the train still far off. Just behind a train, it is only slow to pick up.
    when: INPUT_CHECK and TRAIN and not (IT or ISLAND_CHECK)

  - coil: FALSE_ISLAND_TIMER
    about: A failed island hides a train's motion, so the warning goes on until that could show again.
    when: >-
      FALSE_ISLAND and (previous(IT) or FALSE_ISLAND_TIMER or held(FALSE_ISLAND, STOP_DELAY - 2s))
    release: STOP_DELAY

  # The crossing.
  - coil: RING
    about: A train calls for the warning.
    when: not IT or PREDICTION_STICK or POSITIVE_START_TIMER or FALSE_ISLAND_TIMER or (TRAIN and TO_GO <= 0)

  - coil: XR
    about: The crossing relay. Down means warn.
    when: TRACK_CHECK and not RING

  - coil: PREEMPT
    about: The warning is on, or will be within ADVANCE.
    when: >-
      not XR or (INBOUND and (PREEMPT
      or TO_GO <= (MEAN_SPEED + ACCELERATION * (ADVANCE / 2s)) * ((WARNING + ADVANCE) / 1s)))

  # Repeaters, under other names that maps, scenarios and SCADA may use.
  - for REPEATERS: {coil: $repeater, when: $relay, about: Repeats $relay}
  - {register: PACE, value: MEAN_SPEED, about: Repeats MEAN_SPEED}

invariants:
  - name: island-warns
    holds: IT or not XR
  - name: lost-input-warns
    holds: (valid(Z_RE) and valid(Z_IM) and valid(IT)) or not XR
  - name: no-calibration-or-no-explanation-warns
    holds: (LINE.READY and not LINE.UNEXPLAINED) or not XR
  - name: frozen-input-warns
    holds: not (XR and held(not LINE.FRESH and (IT or EZ >= 1), 2s))
  - name: motion-after-a-stand-warns
    holds: not (XR and MOTION_SENSING and INBOUND)
  - name: vanished-train-warns
    holds: not (XR and LINE.VANISHED and previous(APPROACH_OCCUPIED))
  - name: train-lost-over-a-restart-warns
    holds: not (XR and previous(RESTART_STICK) and not previous(LINE.READY) and not TRAIN)
  - name: short-warns
    holds: not (XR and STRAY.SHORT_STICK)

alarms:
  - name: BAD_READING
    about: No train explains the impedance. Look for a broken rail, a bad bond or a wrong setting.
    when: LINE.UNEXPLAINED
  - name: NO_READING
    about: The impedance is frozen, lost or not a number.
    when: SAMPLE_TIMER or not (valid(Z_RE) and valid(Z_IM))
  - name: NOT_CALIBRATED
    about: The track has not read as empty and steady for long enough.
    when: held(not LINE.READY, 3 * CALIBRATION)
  - name: LOST_SHUNT
    about: A train vanished from the approach or the island.
    when: LOS_STICK
    latch: true
  - name: ISLAND_STUCK_UP
    about: The impedance had a train on the island, which read clear.
    when: held(INPUT_CHECK and IT and TRAIN and TO_GO < -ISLAND / 4 and not held(not LINE.FRESH, 0.5s), 0.8s)
    latch: true
  - name: ISLAND_STUCK_DOWN
    about: The island is down with no train at the road. Look for a broken rail or lead.
    when: held(BIDIRECTIONAL and LINE.READY and not (TROUBLE or IT or ISLAND_CHECK), 1min)
  - name: SHORTED
    about: A shunt that is no train, or has stood too long. Look for a short across the rails, DISTANCE out.
    when: STRAY.SHORT_STICK or held(TRAIN and IT and not (MOTION or STRAY.SHORT_STICK), STAND_TIME)
