format: 1
about: >-
  One of the two outermost predictors of a corridor. The first of them to see a train starts the other
  crossings, and sets its partner's stick so that the partner does not start them again behind the train.

inputs:
  Z_RE, Z_IM: {type: real, about: "The impedance at the feed, in ohms"}
  IT: {about: Island. Up while clear}
  UAX: {about: The partner's DAX for this crossing. Down means warn}
  BIDAX_IN: {default: false, about: "Wire link. The partner says: this train is mine"}
  LINK_OK: {default: true, about: The partner is known to be alive}
  PSO_A, PSO_C: {default: false, about: The code heard from the partner}
  SWITCH_A, SWITCH_C: {default: false, about: The code heard from a centre-fed switch}
  OUTER, INNER: {default: false, about: The second receiver shows a train near on that side}
  RING_2: {default: false, about: "With joints, track 2 calls for the warning"}
  SOUND_2: {default: true, about: Track 2 can be believed}
  ARRIVED_2: {default: false, about: Track 2 has a train at the road}
  RECALIBRATE: {default: false, about: Forgets the calibration. The track must then be empty}

outputs: [XR, SOUND, BIDAX_OUT, SEND_C, DAX1, DAX2, DAX3]

parameters:
  FREQUENCY: {value: 86Hz, about: Of the transmitter}
  APPROACH: {value: 3000ft, about: From the feed to each termination shunt}
  WARNING: {value: 30s, about: At each crossing}
  ISLAND: {value: 120ft, about: The island's length}
  ISLAND_PICKUP: {value: 10s, min: 2s, max: 1min, about: The longest that the island takes to pick up behind a train}
  LINE_SPEED: {value: 50mph, about: The fastest train. Only checked}
  RESPONSE: {value: 8s, about: The time in which to measure that train. Only checked}
  CALIBRATION: {value: 20s, about: How long the track must be empty after a first start}
  JOINTS: {value: false, about: "Joints stand at the island's outer edge, and this feed looks outward from them"}
  PSO: {value: false, about: "The partners talk by PSO, and not by wire"}
  OFFSET1: {value: 540ft, about: From the feed to the next crossing's island}
  OFFSET2: {value: 1140ft, about: To the one after}
  OFFSET3: {value: 1740ft, about: To the third}
  STICK_EZ: {value: 10, min: 1, max: 100, about: Below this a ringing predictor calls for the partner's stick}
  CLEAR_EZ: {value: 80, min: 1, max: 98, about: From this up the train counts as gone}
  CLEAR_TIME: {value: 15s, min: 15s, max: 10min, about: The approach-clear timer}
  RELEASE_TIME: {value: 10min, min: 1min, max: 15min, about: The stick-release timer}

rungs:
  - block: TRACK
    type: wayside:predictor_track
    with:
      for name in Z_RE Z_IM IT RECALIBRATE FREQUENCY APPROACH WARNING ISLAND LINE_SPEED RESPONSE CALIBRATION:
        $name: $name
      BIDIRECTIONAL: not JOINTS
      ISLAND_OFFSET: select(JOINTS, -ISLAND / 2, 0ft)

  - coil: AT_ROAD
    about: The impedance bears out the island.
    when: TRACK.ARRIVED or ARRIVED_2
    release: ISLAND_PICKUP

  - coil: SOUND
    about: The track can be believed. An island that fails would set sticks against a train that is still to come.
    when: TRACK.SOUND and SOUND_2 and (IT or AT_ROAD)
  - coil: XR
    about: The crossing relay. Down means warn. No stick has a contact here.
    when: TRACK.XR and SOUND_2 and not RING_2 and UAX and valid(UAX)

  # What is known. Nothing here is true of an input that is not valid.
  - {coil: RING, when: SOUND and (TRACK.RING or RING_2), about: "A train rings this crossing, by itself and not by UAX"}
  - {coil: ISL, when: SOUND and not IT, about: A train is on the island}
  - {coil: CLOSE, when: RING and TRACK.EZ < STICK_EZ, about: The partner is about to see that train}
  - {coil: WIRED, when: not PSO and LINK_OK and valid(BIDAX_IN), about: The wire link works}
  - {coil: IN, when: WIRED and BIDAX_IN, about: The partner holds the train by wire}
  - {coil: CODED, when: PSO and valid(PSO_A) and valid(PSO_C) and PSO_A != PSO_C, about: One code is heard}
  - {coil: CODE_A, when: CODED and PSO_A, about: The partner has nothing to report}
  - {coil: CODE_C, when: CODED and PSO_C, about: The partner holds the train by PSO}
  - {coil: SWITCHED, when: valid(SWITCH_A) and valid(SWITCH_C) and SWITCH_A != SWITCH_C, about: The switch is heard}
  - {coil: REVERSED, when: SWITCHED and SWITCH_C, about: It lies for the siding}

  - coil: OUTSIDE
    about: A train is near on the outer side. With joints, track 1 sees no other.
    when: SOUND and select(JOINTS, TRACK.TRAIN and TRACK.DISTANCE < 300, OUTER and valid(OUTER))

  - coil: FROM_INSIDE
    about: Stick. The train was seen to come from the inner side. A contact that is stuck on gives no edge.
    when: >-
      SOUND and TRACK.TRAIN and not (OUTSIDE and TRACK.INBOUND)
      and ((rose(INNER) and TRACK.DISTANCE < 1000) or (FROM_INSIDE and (INNER or RING)))

  - coil: CALL
    about: For one scan, the partner calls for this stick. A call found at a start or after a lost link is none.
    when: (IN and rose(BIDAX_IN) and previous(LINK_OK)) or (CODE_C and rose(PSO_C))

  - coil: STALE
    about: Backstop. Nothing that could hold a stick has happened for the whole release time.
    when: STICK and not (TRACK.MOTION or ISL or REVERSED or CALL)
    pickup: RELEASE_TIME

  - coil: TAKE
    about: The partner has let go of a train that rings here, so this end takes it over.
    when: RS and WIRED and not IN and RING and not STALE

  - coil: GOES_OUT
    about: For one scan, the train has left the island for the outer side. Both sides shown proves nothing.
    when: rose(IT) and OUTSIDE and not INNER

  - {coil: EXIT, when: GOES_OUT and not PSO, about: With a wire link that ends the sticks}

  - coil: FREE
    about: The PSO shows that nothing is left between the pair.
    when: >-
      PSO and IT and ((CODE_A and (not TRACK.INBOUND or held(CODE_A, 5s)))
      or (rose(IT) and TRACK.EZ >= 80 and not TRACK.MOTION and not JOINTS))

  # The sticks. XA and XS, from the timers below, are those of the last scan.
  - coil: RS
    about: Stick, set by the partner.
    when: CALL or (RS and not (XA or XS or STALE or FREE or (not PSO and not IN) or (RING and REVERSED)))

  - coil: SS
    about: Stick, set by the switch.
    when: REVERSED or (SS and not (XS or STALE or EXIT or (XA and SWITCHED)))

  - coil: SUP
    about: DAX is suppressed for a new move. A train that rings with the switch's code heard is from outside.
    when: RS or LS or TAKE or (SS and not (RING and SWITCHED))

  - coil: OWN
    about: Stick. This end has accepted the train, which keeps its DAX whatever is set later.
    when: RING and (OWN or not SUP or (OUTSIDE and TRACK.INBOUND))

  - coil: LS
    about: Stick, set here.
    when: >-
      (ISL and (OWN or not RS)) or TAKE
      or (LS and not (XA or XS or STALE or FREE or EXIT or (REVERSED and not ISL)))

  - {coil: STICK, when: RS or LS or SS, about: A stick is set}
  - {coil: SETS, when: rose(RS) or rose(LS) or rose(SS), about: "For one scan, one more is"}

  - coil: BIDAX_OUT
    about: "To the partner by wire: this train is mine."
    when: not PSO and SOUND and not REVERSED and (LS or (CLOSE and (BIDAX_OUT or not RS)))

  - coil: SEND_C
    about: The same by PSO. Down sends code A.
    when: CLOSE and (CODE_A or (SEND_C and CODE_C))

  - block: SRT
    type: TONR
    about: The stick-release timer. Motion freezes it.
    with: {IN: STICK and not TRACK.MOTION, R: not STICK or SETS or ISL or REVERSED, PT: RELEASE_TIME}

  - coil: ARMED
    about: Stick. The approach-clear timer has a train to wait for.
    when: >-
      STICK and not XA and not REVERSED
      and (ARMED or ISL or (SOUND and TRACK.EZ < CLEAR_EZ) or (SS and SWITCHED))

  - coil: CLEARING
    about: That train has gone from this approach.
    when: ARMED and SOUND and IT and TRACK.EZ >= CLEAR_EZ and not TRACK.MOTION

  - block: ACT
    type: TONR
    about: The approach-clear timer.
    with: {IN: CLEARING, R: not ARMED or SETS or ISL, PT: CLEAR_TIME}

  - {coil: XS, when: SRT.Q, about: The release time is up}
  - {coil: XA, when: ACT.Q, about: The clear time is up}

  - for k in 1..3:
      - block: OUTPUT$k
        type: wayside:dax_output
        with:
          SOUND: SOUND
          RING: RING
          for name in TRAIN MOTION INBOUND DISTANCE SPEED ACCELERATION:
            $name: TRACK.$name
          IT: IT
          ALLOWED: (OWN or not SUP) and not FROM_INSIDE
          BACKED_OFF: GOES_OUT
          OFFSET: OFFSET$k
          WARNING: WARNING
      - {coil: DAX$k, when: OUTPUT$k.DAX, about: Down starts the warning at crossing $k from here}

invariants:
  - name: no-stick-suppresses-this-crossing
    holds: XR == (TRACK.SOUND and SOUND_2 and not TRACK.RING and not RING_2 and UAX and valid(UAX))
  - name: only-a-valid-call-sets-the-remote-stick
    holds: >-
      not rose(RS) or select(PSO, valid(PSO_A) and valid(PSO_C) and rose(PSO_C),
      LINK_OK and previous(LINK_OK) and valid(BIDAX_IN) and rose(BIDAX_IN))
  - name: only-valid-inputs-set-the-local-stick
    holds: >-
      not rose(LS) or (valid(Z_RE) and valid(Z_IM) and valid(IT) and (not IT or (LINK_OK and valid(BIDAX_IN))))
  - name: only-a-valid-code-sets-the-switch-stick
    holds: not rose(SS) or (valid(SWITCH_A) and valid(SWITCH_C) and SWITCH_C)
  - name: bad-reading-calls-for-no-stick-and-drops-every-dax
    holds: >-
      (valid(Z_RE) and valid(Z_IM) and valid(IT) and TRACK.SOUND and SOUND_2)
      or not (BIDAX_OUT or SEND_C or DAX1 or DAX2 or DAX3)
  - name: an-island-with-no-train-sets-no-stick-and-drops-every-dax
    holds: IT or AT_ROAD or not (rose(LS) or BIDAX_OUT or SEND_C or DAX1 or DAX2 or DAX3)
  - name: code-c-is-sent-only-with-a-valid-code-heard
    holds: not SEND_C or (valid(PSO_A) and valid(PSO_C))
  - name: no-stick-outlasts-the-release-time
    holds: not (STICK and held(previous(STICK) and not (TRACK.MOTION or ISL or REVERSED or CALL), RELEASE_TIME))

alarms:
  - name: FALSE_ISLAND
    about: The island is down with no train at the road. Look for a broken rail or lead.
    when: TRACK.SOUND and SOUND_2 and not SOUND
  - name: STICK_TIMED_OUT
    about: A train stood between the pair for the whole release time, or the Bi-DAX input is stuck on.
    when: XS or STALE
    latch: true
