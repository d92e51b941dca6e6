format: 1
about: >-
  Constant warning time on one track, with all that a larger site needs to know of the train. The estimator
  measures; these rungs decide. Distances are in feet, speeds in feet a second.

inputs:
  Z_RE, Z_IM: {type: real, about: "The impedance at the feed, in ohms. Read both parts in one request"}
  IT: {about: Island. Up while clear}
  RECALIBRATE: {default: false, about: Forgets the calibration. The track must then be empty}

outputs: [XR, EZ, RING, SOON, SOUND, ARRIVED, TRAIN, MOTION, INBOUND, DISTANCE, SPEED, ACCELERATION]

parameters:
  FREQUENCY: {value: 156Hz, about: Of the transmitter}
  APPROACH: {value: 3500ft, about: From the feed to each termination shunt}
  WARNING: {value: 30s, min: 20s, max: 99s, about: From the start of the warning to the train at the island}
  BIDIRECTIONAL: {value: true, about: The feed sees two equal approaches. False where joints cut one off}
  ISLAND: {value: 120ft, min: 0ft, max: 1000ft, about: The island's length}
  ISLAND_OFFSET: {value: 0ft, min: -500ft, max: 500ft, about: How far out from the feed the island's middle is}
  ADVANCE: {value: 0s, min: 0s, max: 60s, about: How long SOON leads the warning}
  LOSS_OF_SHUNT: {value: 60s, min: 16s, max: 10min, about: How long a train that vanishes holds the warning}
  STOP_DELAY: {value: 10s, min: 5s, max: 10min, about: How long the warning goes on after inbound motion ends}
  POSITIVE_START: {value: 25ft, min: 0ft, about: A train that stands this near to the island holds the warning}
  CALIBRATION: {value: 20s, min: 5s, max: 10min, about: How long the track must be empty after a first start}
  INDUCTANCE: {value: 0.5, about: "Of the rails, in mH for 1000 ft"}
  LINE_SPEED: {value: 60mph, about: The fastest train that must get its full warning. Only checked}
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
  - {register: EZ, value: LINE.EZ, about: 100 with the approach empty and near 0 with a train at the feed}
  - {register: DISTANCE, value: LINE.DISTANCE, about: From the feed to the train}
  - {register: SPEED, value: LINE.SPEED, about: Toward the feed}
  - {register: TO_GO, value: DISTANCE - ISLAND / 2 - ISLAND_OFFSET, about: From the train to the island}

  - coil: LIVE
    about: All three inputs come from the field, and none is a stand-in.
    when: valid(Z_RE) and valid(Z_IM) and valid(IT)

  - coil: FROZEN
    about: No new sample. A dead short over the feed is excused, since it has no noise.
    when: not LINE.FRESH and (IT or EZ >= 1)
    pickup: 2s

  - coil: TROUBLE
    about: The reading cannot be used. It must then be good for long enough to show a speed.
    when: not LIVE or FROZEN or LINE.UNEXPLAINED
    release: 3s

  - coil: VANISHES
    about: A train has gone that was not leaving, at once or as its shunt faded.
    when: EXPECTED and (LINE.VANISHED or LINE.UNEXPLAINED or (IT and CLOSING and not TRAIN))

  - coil: CLOSING
    about: Stick. The train was inbound, and well inside, a moment ago. A fading shunt looks like a reversal.
    when: >-
      IT and ((INBOUND and DISTANCE < 0.9 * APPROACH - 50)
      or (CLOSING and (TRAIN or LINE.UNEXPLAINED) and not held(not INBOUND, 20s)))

  - coil: EXPECTED
    about: A train is here, and is not going away. From the island it may pass out of sight over joints.
    when: >-
      (IT or BIDIRECTIONAL)
      and ((TRAIN and (INBOUND or CLOSING or not (MOTION and IT))) or (EXPECTED and LINE.UNEXPLAINED))

  - coil: ARRIVED
    about: The island and the estimator agree that the train is at the road.
    when: LIVE and not IT and TRAIN and TO_GO < 100

  - coil: HIDDEN
    about: Stick. That train may still be there, until it shows on the island or the time is up.
    when: VANISHES or (HIDDEN and not ARRIVED and not held(not VANISHES, LOSS_OF_SHUNT))

  - coil: SOUND
    about: What the estimator says can be believed.
    when: LINE.READY and not TROUBLE and not HIDDEN

  - coil: WARY
    about: Stick. A train has stood or has passed. It may hide another, so no speed is trusted until it has gone.
    when: >-
      not IT or held(LINE.STANDING, STOP_DELAY) or held(COMING and not INBOUND, STOP_DELAY / 2)
      or (WARY and (TRAIN or not SOUND))

  - block: START
    about: A DAX runs on at this gain for minutes, so it must end soon after the train's does.
    type: wayside:starting_gain
    with: {STARTED: WARY and INBOUND, SPEED: SPEED, LAG: 4s, LEAST: 0.07}
  - {register: ACCELERATION, value: "max(LINE.ACCELERATION, START.GAIN, 0)", about: A driver may let the brakes off}

  - register: PACE
    about: Its mean speed over the warning time. Under 10 mph, a little power would soon make much more of it.
    value: max(SPEED + ACCELERATION * (WARNING / 2s), (2 * SPEED + 14) / 3)

  - coil: DUE
    about: The train would reach the island within the warning time. One that comes from nowhere may.
    when: LINE.APPEARED or (INBOUND and (WARY or TO_GO <= PACE * (WARNING / 1s)))

  - coil: COMING
    about: Stick. Once due, a train holds the warning until it reaches the island or has stopped.
    when: >-
      (IT or TO_GO > 100 or not TRAIN) and (DUE
      or (COMING and not held(not (DUE or INBOUND or TROUBLE), STOP_DELAY)))

  - coil: NEAR
    about: A train stands so near that it could creep to the road with no motion seen.
    when: TRAIN and LINE.STANDING and TO_GO <= POSITIVE_START
    pickup: 2s

  - coil: RING
    about: A train calls for the warning.
    when: not IT or COMING or NEAR or (TRAIN and TO_GO <= 0)

  - coil: XR
    about: The crossing relay. Down means warn.
    when: SOUND and not RING

  - coil: SOON
    about: The warning is on, or will be within ADVANCE.
    when: >-
      not XR or (INBOUND and (SOON
      or TO_GO <= (PACE + ACCELERATION * (ADVANCE / 2s)) * ((WARNING + ADVANCE) / 1s)))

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
    holds: not (XR and WARY and INBOUND)
  - name: vanished-train-warns
    holds: not (XR and LINE.VANISHED and previous(EXPECTED))

alarms:
  - name: BAD_READING
    about: No train explains the impedance. Look for a broken rail, a bad bond or a wrong setting.
    when: LINE.UNEXPLAINED
  - name: NO_READING
    about: The impedance is frozen, lost or not a number.
    when: FROZEN or not (valid(Z_RE) and valid(Z_IM))
  - name: NOT_CALIBRATED
    about: The track has not read as empty and steady for long enough.
    when: held(not LINE.READY, 3 * CALIBRATION)
  - name: LOST_SHUNT
    about: A train vanished from the approach or the island.
    when: HIDDEN
    latch: true
