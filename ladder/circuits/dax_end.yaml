format: 1
about: >-
  One of the two outermost predictors of a corridor. The first of them to see a train starts the other
  crossings, and sets its partner's stick so that the partner does not start them again behind the train.

inputs:
  Z_RE, Z_IM: {type: real, about: "The impedance at the feed, in ohms"}
  IT: {about: Island. Up while clear}
  UAX: {about: "The partner's DAX for this crossing, by line. Down means warn"}
  PARTNER_DAX: {default: true, about: "That relay itself, where this controller has it"}
  PARTNER_EXIT: {default: false, about: The partner's EXITING}
  BIDAX_IN: {default: false, about: "Wire link. The partner says: this train is mine"}
  BIDAX_OK: {default: true, about: That line has passed its check}
  LINK_OK: {default: true, about: The partner is known to be alive}
  PSO_A, PSO_C: {default: false, about: The code heard from the partner}
  SWITCH_A, SWITCH_C: {default: false, about: The code heard from a centre-fed switch}
  OUTER, INNER: {default: false, about: The second receiver shows a train near on that side}
  RING_2: {default: false, about: "With joints, track 2 calls for the warning"}
  SOUND_2: {default: true, about: Track 2 can be believed}
  TRAIN_2: {default: true, about: Track 2 has a train}
  ARRIVED_2: {default: false, about: Track 2 has a train at the road}
  RECALIBRATE: {default: false, about: Forgets the calibration. The track must then be empty}

outputs: [XR, TRACK_CHECK, CIRCUITS_OK, EXITING, BIDAX_OUT, SEND_C, DAX1, DAX2, DAX3, INNER_DAX1, INNER_DAX2,
          $(REPEATERS.repeater)]

parameters:
  FREQUENCY: {value: 86Hz, about: Of the transmitter}
  APPROACH: {value: 3000ft, about: From the feed to each termination shunt}
  WARNING: {value: 30s, about: At each crossing}
  ISLAND: {value: 120ft, about: The island's length}
  ISLAND_PICKUP: {value: 10s, min: 2s, max: 1min, about: The longest that the island takes to pick up behind a train}
  LINE_SPEED: {value: 50mph, about: The fastest train}
  RESPONSE: {value: 8s, about: The time in which to measure that train. Only checked}
  CALIBRATION: {value: 20s, about: How long the track must be empty after a first start}
  LOSS_OF_SHUNT: {value: 60s, about: How long a train that vanishes holds the warning}
  POSITIVE_START: {value: 25ft, about: A train that stands this near to the island holds the warning}
  GAIN: {value: 0.0, about: "In mph a second. A train that starts to gain this much, anywhere, still gets 20 s"}
  STAND_TIME: {value: 20min, about: A shunt that stands for this long is taken for a short}
  STOPS_OUTSIDE: {value: true, about: A train that has left the corridor may stop in this approach}
  BLIND_START: {value: false, about: A restart holds down the DAX of each crossing that this approach does not reach}
  JOINTS: {value: false, about: "Joints stand at the island's outer edge, and this feed looks outward from them"}
  PSO: {value: false, about: "The partners talk by PSO, and not by wire"}
  RECEIVER: {value: false, about: "A second receiver is fitted, so its silence is a fault"}
  OFFSET1: {value: 540ft, about: From the feed to the next crossing's island}
  OFFSET2: {value: 1140ft, about: To the one after}
  OFFSET3: {value: 1740ft, about: To the third}
  STICK_EZ: {value: 10, min: 1, max: 100, about: Below this a ringing predictor calls for the partner's stick}
  CLEAR_EZ: {value: 80, min: 1, max: 98, about: From this up the train counts as gone}
  CLEAR_TIME: {value: 15s, min: 15s, max: 10min, about: The approach-clear timer}
  RELEASE_TIME: {value: 10min, min: 1min, max: 15min, about: The stick-release timer}

tables:
  REPEATERS: |
    repeater    | relay
    AT_ROAD     | ISLAND_CHECK
    SOUND       | TRACK_CHECK
    CLOSE       | STICK_POINT
    WIRED       | BIDAX_CHECK
    IN          | BIDAX_RECEIVE
    CODED       | PSO_CHECK
    SWITCHED    | SWITCH_CHECK
    REVERSED    | SWITCH_REVERSE
    OUTSIDE     | OUTER_ZONE
    FROM_INSIDE | INNER_STICK
    GOES_OUT    | EXIT_CHECK
    CALL        | STICK_CALL
    TAKE        | TRANSFER
    EXIT        | EXIT_RELEASE
    FREE        | PSO_RELEASE
    STALE       | BACKSTOP_TIMER
    SUP         | CUTOUT
    OWN         | ACCEPT_STICK
    SETS        | TIMER_RELOAD
    ARMED       | CLEAR_TIMER_STICK
    CLEARING    | APPROACH_CLEAR
    XS          | TIME_RELEASE
    XA          | CLEAR_RELEASE

rungs:
  # Sheet 1. The track, and this crossing's own warning.
  - block: TRACK
    type: wayside:predictor_track
    with:
      for name in Z_RE Z_IM IT RECALIBRATE FREQUENCY APPROACH WARNING ISLAND LINE_SPEED RESPONSE CALIBRATION:
        $name: $name
      for name in LOSS_OF_SHUNT POSITIVE_START GAIN STAND_TIME:
        $name: $name
      BIDIRECTIONAL: not JOINTS
      ISLAND_OFFSET: select(JOINTS, -ISLAND / 2, 0ft)
      MAY_STOP_BEYOND: STOPS_OUTSIDE or ENTRY_STICK

  - coil: ISLAND_CLEAR
    about: Neither the island nor the impedance shows a train at the feed. An island that stays up hides none.
    when: IT and not (TRACK.TRAIN and TRACK.DISTANCE < select(JOINTS, 8, ISLAND / 4))

  - coil: ISLAND_CHECK
    about: The impedance bears out the island.
    when: TRACK.ISLAND_CHECK or ARRIVED_2
    release: ISLAND_PICKUP

  - coil: JOINT_LOS
    about: Loss of shunt at joints. The island has cleared, and neither track shows the train leaving.
    when: JOINTS and ISLAND_CHECK and IT and not (TRACK.TRAIN or TRAIN_2)
    release: LOSS_OF_SHUNT
    retain: true

  - coil: PASSAGE_STICK
    about: A train has been at the road, and the approach has not read as empty since.
    when: TRACK.ISLAND_CHECK or (PASSAGE_STICK and (TRACK.TRAIN or not TRACK.TRACK_CHECK))

  - coil: LEFT_BEHIND_TIMER
    about: That train has left the corridor, yet a shunt stands in the near half of the approach. It may be a short.
    when: >-
      PASSAGE_STICK and (LEFT_BEHIND_TIMER or (IT and TRACK.TRAIN and not (STOPS_OUTSIDE or ENTRY_STICK)
      and not TRACK.MOTION and TRACK.DISTANCE < APPROACH / 2))
    pickup: 8s

  - coil: TRACK_CHECK
    about: The track can be believed. An island that fails would set sticks against a train that is still to come.
    when: TRACK.TRACK_CHECK and SOUND_2 and not (JOINT_LOS or LEFT_BEHIND_TIMER) and (IT or ISLAND_CHECK)

  - coil: XR
    about: The crossing relay. Down means warn. No stick has a contact here.
    when: TRACK.XR and SOUND_2 and not (RING_2 or JOINT_LOS or LEFT_BEHIND_TIMER) and PARTNER_DAX and UAX and valid(UAX)

  - {coil: RING, when: TRACK_CHECK and (TRACK.RING or RING_2), about: "A train rings this crossing, and not by UAX"}
  - {coil: ISL, when: TRACK_CHECK and not ISLAND_CLEAR, about: A train is on the island}
  - {coil: STICK_POINT, when: RING and TRACK.EZ < STICK_EZ, about: The partner is about to see that train}

  # Sheet 2. What the partner and the switch say. No relay here picks up on an input that is not valid.
  - {coil: BIDAX_CHECK, when: not PSO and LINK_OK and valid(BIDAX_IN), about: The wire link works}
  - {coil: BIDAX_RECEIVE, when: BIDAX_CHECK and BIDAX_IN, about: The partner holds the train by wire}
  - {coil: PSO_CHECK, when: PSO and valid(PSO_A) and valid(PSO_C) and (PSO_A xor PSO_C), about: One code is heard}
  - {coil: CODE_A, when: PSO_CHECK and PSO_A, about: The partner has nothing to report}
  - {coil: CODE_C, when: PSO_CHECK and PSO_C, about: The partner holds the train by PSO}
  - coil: SWITCH_CHECK
    about: The switch is heard.
    when: valid(SWITCH_A) and valid(SWITCH_C) and (SWITCH_A xor SWITCH_C)
  - {coil: SWITCH_REVERSE, when: SWITCH_CHECK and SWITCH_C, about: It lies for the siding}

  - coil: STICK_CALL
    about: The partner has just called for this end's stick. A call found at a start or after a lost link is none.
    when: CALL_NORMAL and (BIDAX_RECEIVE or CODE_C)

  - coil: CALL_NORMAL
    about: The link is proved to carry no call. The rung above sees this a scan late.
    when: (BIDAX_CHECK and not BIDAX_IN) or (PSO and valid(PSO_C) and not PSO_C)

  # Sheet 3. Direction. The second receiver tells the side out to about 650 ft, and is sure to within the side zone.
  - coil: SIDE_ZONE
    about: A train is 200 to 400 ft from the feed. Nearer than that, a poor shunt reads alike on both sides.
    when: TRACK_CHECK and IT and TRACK.TRAIN and TRACK.DISTANCE > 200 and TRACK.DISTANCE < 400

  - coil: OUTER_ZONE
    about: A train is near on the outer side. With joints, track 1 sees no other.
    when: >-
      TRACK_CHECK
      and ((JOINTS and TRACK.TRAIN and TRACK.DISTANCE < 400) or (not JOINTS and OUTER and valid(OUTER)))

  - coil: OUTER_STICK
    about: The train was seen to come from the outer side.
    when: (OUTER_ZONE and TRACK.INBOUND) or (OUTER_STICK and (TRACK.INBOUND or RING))

  - coil: INNER_STICK
    about: The train was seen to come from the inner side. A contact that is stuck on cannot pick this up.
    when: >-
      TRACK_CHECK and not OUTER_STICK and ((rose(INNER) and TRACK.INBOUND and TRACK.DISTANCE < 800)
      or (INNER_STICK and TRACK.TRAIN and (TRACK.INBOUND or RING)))

  - coil: DEPARTURE_STICK
    about: A train has been on the island, and has not shown on the inner side since.
    when: ISL or (DEPARTURE_STICK and TRACK.TRAIN and not (INNER or TRACK.INBOUND))

  - coil: EXIT_CHECK
    about: That train is seen to draw away on the outer side. An island that merely picks up proves nothing.
    when: DEPARTURE_STICK and SIDE_ZONE and OUTER_ZONE and TRACK.MOTION and not RECEIVER_STUCK

  # Sheet 4. The sticks and their releases. CLEAR_RELEASE and TIME_RELEASE are on sheet 5.
  - {coil: EXIT_RELEASE, when: EXIT_CHECK and not PSO, about: "With a wire link, the train's exit ends the sticks"}

  - coil: PSO_RELEASE
    about: The PSO, or an approach that is empty as the island clears, shows that nothing is left between the pair.
    when: >-
      PSO and IT and ((CODE_A and (not TRACK.INBOUND or held(CODE_A, 5s)))
      or (ISLAND_CHECK and TRACK.EZ >= 80 and not TRACK.MOTION and not JOINTS))

  - coil: BACKSTOP_TIMER
    about: Nothing that could hold a stick has happened for the whole release time.
    when: STICK and not (TRACK.MOTION or ISL or SWITCH_REVERSE or STICK_CALL)
    pickup: RELEASE_TIME

  - {coil: TIMED_OUT, when: TIME_RELEASE or BACKSTOP_TIMER, about: Either timer ends every stick}

  - coil: TRANSFER
    about: The partner has let go of a train that rings here, so this end takes it over.
    when: RS and BIDAX_CHECK and not BIDAX_RECEIVE and RING and not BACKSTOP_TIMER

  - coil: RS
    about: Remote stick, set by the partner.
    when: >-
      STICK_CALL or (RS and (PSO or BIDAX_RECEIVE)
      and not (TIMED_OUT or CLEAR_RELEASE or PSO_RELEASE or (RING and SWITCH_REVERSE)))

  - coil: SS
    about: Switch stick, set by the switch.
    when: SWITCH_REVERSE or (SS and not (TIMED_OUT or EXIT_RELEASE or (CLEAR_RELEASE and SWITCH_CHECK)))

  - coil: CUTOUT
    about: A stick stands against a new move. A train that rings with the switch's code heard is from outside.
    when: RS or LS or TRANSFER or (SS and not (RING and SWITCH_CHECK))

  - coil: ACCEPT_STICK
    about: This end has accepted the train, which keeps its DAX whatever is set later.
    when: RING and (ACCEPT_STICK or not CUTOUT or (OUTER_ZONE and TRACK.INBOUND))

  - coil: LS
    about: Local stick, set by a train on this island or by a transfer.
    when: >-
      (ISL and (ACCEPT_STICK or not RS)) or TRANSFER
      or (LS and not (TIMED_OUT or CLEAR_RELEASE or PSO_RELEASE or EXIT_RELEASE or (SWITCH_REVERSE and not ISL)))

  - {coil: STICK, when: RS or LS or SS, about: A stick is set}

  - coil: BIDAX_OUT
    about: "To the partner by wire: this train is mine."
    when: not PSO and TRACK_CHECK and not SWITCH_REVERSE and (LS or (STICK_POINT and (BIDAX_OUT or not RS)))

  - coil: SEND_C
    about: The same by PSO. Down sends code A.
    when: STICK_POINT and (CODE_A or (SEND_C and CODE_C))

  # Sheet 5. The stick timers.
  - {coil: TIMER_RELOAD, when: rose(RS) or rose(LS) or rose(SS) or ISL, about: A new stick or the island reloads both}

  - block: SRT
    type: TONR
    about: The stick-release timer. Motion freezes it.
    with: {IN: STICK and not TRACK.MOTION, R: not STICK or TIMER_RELOAD or SWITCH_REVERSE, PT: RELEASE_TIME}

  - coil: CLEAR_TIMER_STICK
    about: The approach-clear timer has a train to wait for.
    when: >-
      STICK and not CLEAR_RELEASE and not SWITCH_REVERSE
      and (CLEAR_TIMER_STICK or ISL or (TRACK_CHECK and TRACK.EZ < CLEAR_EZ) or (SS and SWITCH_CHECK))

  - coil: APPROACH_CLEAR
    about: That train has gone from this approach.
    when: CLEAR_TIMER_STICK and TRACK_CHECK and IT and TRACK.EZ >= CLEAR_EZ and not TRACK.MOTION

  - block: ACT
    type: TONR
    about: The approach-clear timer.
    with: {IN: APPROACH_CLEAR, R: not CLEAR_TIMER_STICK or TIMER_RELOAD, PT: CLEAR_TIME}

  - {coil: TIME_RELEASE, when: SRT.Q, about: The release time is up}
  - {coil: CLEAR_RELEASE, when: ACT.Q, about: The clear time is up}

  # Sheet 6. DAX. A stick may be false or left over, so it cuts DAX out only for a train that the partner announces.
  - coil: UAX_STICK
    about: The partner has set a stick and started this crossing, for a train that has not yet arrived.
    when: >-
      (RS or SS or TRANSFER or UAX_STICK) and not UAX and valid(UAX) and LINK_OK and BIDAX_OK
      and not ARRIVAL_STICK

  - coil: ARRIVAL_STICK
    about: A train has reached the island since UAX dropped. One drop announces one train.
    when: not UAX and (ARRIVAL_STICK or not ISLAND_CLEAR)

  - coil: DAX_ENABLE
    about: The train is not known to come from the inner side.
    when: not INNER_STICK and (ACCEPT_STICK or not (CUTOUT and UAX_STICK))

  - {coil: EXITING, when: ISL and (INNER_STICK or not ACCEPT_STICK), about: The train on the island came from inside}

  - coil: ENTRY_STICK
    about: >-
      A train has entered the corridor here, and none has left since, so it may stop inside. A short can mislead the
      receiver, so one that the partner has announced does not count.
    when: not EXITING and ((rose(ISL) and UAX) or (ENTRY_STICK and not (fell(PARTNER_EXIT) or EXIT_CHECK)))

  - for k in 1..3:
      - block: OUTPUT$k
        type: wayside:dax_output
        with:
          SOUND: TRACK_CHECK
          RING: RING
          for name in TRAIN MOTION INBOUND APPEARED DISTANCE SPEED ACCELERATION:
            $name: TRACK.$name
          IT: ISLAND_CLEAR
          ALLOWED: DAX_ENABLE
          BACKED_OFF: EXIT_CHECK
          OFFSET: OFFSET$k
          SIGHT: select(JOINTS, 0ft, 0.9 * APPROACH)
          for name in WARNING GAIN BLIND_START:
            $name: $name
      - {coil: DAX$k, when: OUTPUT$k.DAX, about: Down starts the warning at crossing $k from here}

  # Sheet 7. DAX for a train that is between the ends, to the crossings that lie ahead of it.
  - coil: CORRIDOR_STICK
    about: The train in sight may be between the ends. This outlasts the sticks, since it can only add a warning.
    when: not JOINTS and TRACK.TRAIN and not OUTER_STICK and (RS or LS or CORRIDOR_STICK)

  - for k in 1..2:
      - block: LOOKOUT$k
        type: wayside:dax_lookout
        with:
          INBOUND: CORRIDOR_STICK and TRACK.INBOUND
          for name in DISTANCE SPEED ACCELERATION:
            $name: TRACK.$name
          OFFSET: OFFSET$k
          ISLAND: ISLAND
          WARNING: WARNING
      - {coil: INNER_DAX$k, when: LOOKOUT$k.DAX, about: Down starts crossing $k for a train from beyond it}

  # Sheet 8. Health.
  - {coil: SWITCH_FITTED, when: SWITCH_CHECK or SWITCH_FITTED, about: "A switch has been heard, so its silence is a fault"}

  - coil: CIRCUITS_OK
    about: Down calls the maintainer.
    when: TRACK_CHECK and not (TRACK.ISLAND_STUCK_UP or RECEIVER_STUCK or RECEIVER_DEAD or NO_CODE)

  # Repeaters, under other names that maps, scenarios and SCADA may use.
  - for REPEATERS: {coil: $repeater, when: $relay, about: Repeats $relay}

invariants:
  - name: no-stick-suppresses-this-crossing
    holds: >-
      XR == (TRACK.TRACK_CHECK and SOUND_2 and not (TRACK.RING or RING_2 or JOINT_LOS or LEFT_BEHIND_TIMER)
      and PARTNER_DAX and UAX and valid(UAX))
  - name: only-a-valid-call-sets-the-remote-stick
    holds: >-
      not rose(RS) or select(PSO, valid(PSO_A) and valid(PSO_C) and rose(PSO_C),
      LINK_OK and previous(LINK_OK) and valid(BIDAX_IN) and rose(BIDAX_IN))
  - name: only-valid-inputs-set-the-local-stick
    holds: >-
      not rose(LS)
      or (valid(Z_RE) and valid(Z_IM) and valid(IT) and (not ISLAND_CLEAR or (LINK_OK and valid(BIDAX_IN))))
  - name: only-a-valid-code-sets-the-switch-stick
    holds: not rose(SS) or (valid(SWITCH_A) and valid(SWITCH_C) and SWITCH_C)
  - name: bad-reading-calls-for-no-stick-and-drops-every-dax
    holds: >-
      (valid(Z_RE) and valid(Z_IM) and valid(IT) and TRACK.TRACK_CHECK and SOUND_2)
      or not (BIDAX_OUT or SEND_C or DAX1 or DAX2 or DAX3)
  - name: an-island-with-no-train-sets-no-stick-and-drops-every-dax
    holds: IT or ISLAND_CHECK or not (rose(LS) or BIDAX_OUT or SEND_C or DAX1 or DAX2 or DAX3)
  - name: code-c-is-sent-only-with-a-valid-code-heard
    holds: not SEND_C or (valid(PSO_A) and valid(PSO_C))
  - name: no-stick-outlasts-the-release-time
    holds: >-
      not (STICK and held(previous(STICK) and not (TRACK.MOTION or ISL or SWITCH_REVERSE or STICK_CALL), RELEASE_TIME))
  - name: a-stick-alone-cuts-out-no-dax
    holds: DAX_ENABLE or INNER_STICK or (not UAX and valid(UAX) and LINK_OK and BIDAX_OK)
  - name: only-a-moving-train-clear-of-the-island-ends-a-run-on
    holds: not EXIT_CHECK or (IT and TRACK.MOTION and not TRACK.INBOUND and not INNER and TRACK.DISTANCE > 200)

alarms:
  - name: FALSE_ISLAND
    about: The island is down with no train at the road. Look for a broken rail or lead.
    when: TRACK.TRACK_CHECK and SOUND_2 and not IT and not ISLAND_CHECK
  - name: LOST_AT_JOINTS
    about: A train vanished from the island, and showed on neither track.
    when: JOINT_LOS
    latch: true
  - name: LEFT_BEHIND
    about: A shunt stands where a train has passed. Look for a short across the rails, or for a wagon.
    when: LEFT_BEHIND_TIMER
  - name: STICK_TIMED_OUT
    about: A train stood between the pair for the whole release time, or the Bi-DAX input is stuck on.
    when: TIME_RELEASE or BACKSTOP_TIMER
    latch: true
  - name: RECEIVER_STUCK
    about: The second receiver shows a side with no train in the approach, or both sides at once.
    when: held(TRACK_CHECK and ((OUTER and INNER) or ((OUTER or INNER) and not TRACK.TRAIN)), 2s)
    latch: true
  - name: RECEIVER_DEAD
    about: The second receiver showed neither side for a train that was near.
    when: RECEIVER and held(SIDE_ZONE and TRACK.MOTION and not (OUTER or INNER), 1s)
    latch: true
  - name: NO_CODE
    about: The PSO or the switch has long been silent, with no train in sight to shunt it.
    when: held(not TRACK.TRAIN and ((PSO and not PSO_CHECK) or (SWITCH_FITTED and not SWITCH_CHECK)), RELEASE_TIME)
