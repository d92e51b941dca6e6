format: 1
about: >-
  A road crossing on two tracks, each with a predictor. It has lights, a bell, gates, a sign for a second
  train, and advance preemption for the traffic signal at a junction nearby.

inputs:
  A_RE, A_IM, B_RE, B_IM: {type: real, about: "The impedance of each track at its feed, in ohms"}
  A_IT, B_IT: {about: Island. Up while clear}
  GATES_UP: {about: Every gate is upright}
  GATES_DOWN: {about: Every gate is horizontal}
  RECALIBRATE: {default: false, about: Forgets both calibrations. The tracks must then be empty}

outputs: [XR, LAMP_L_OFF, LAMP_R_OFF, BELL_OFF, GATES_RAISE, SECOND_TRAIN_OFF, PREEMPT_OFF, HEALTH_OK]

parameters:
  A_FREQUENCY: {value: 86Hz, about: Of track A's transmitter}
  B_FREQUENCY: {value: 114Hz, about: Of track B's}
  APPROACH: {value: 4400ft, about: From a feed to each termination shunt}
  LINE_SPEED: {value: 60mph, about: The fastest train}
  WARNING: {value: 30s, about: From the start of the warning to the train at the island}
  ADVANCE: {value: 12s, about: How long preemption leads the warning}
  QUEUE_TIME: {value: 37s, min: 0s, about: "The least preemption: the signal's transfer and clearance, and 3 s"}
  GAIN: {value: 0.5, min: 0.0, about: "In mph a second. A train that starts to gain this much still gets QUEUE_TIME"}
  LOSS_OF_SHUNT: {value: 99s, about: How long a train that vanishes holds the warning}

rungs:
  - for track in A B:
      block: $track
      type: wayside:predictor_track
      with:
        Z_RE: $(track)_RE
        Z_IM: $(track)_IM
        IT: $(track)_IT
        FREQUENCY: $(track)_FREQUENCY
        BALLAST: 2ohm
        for name in RECALIBRATE APPROACH LINE_SPEED WARNING ADVANCE LOSS_OF_SHUNT:
          $name: $name

  - for track in A B:
      coil: $(track)_COULD_COME
      about: Stick. The train could be here within QUEUE_TIME. Far out, a gain in speed is seen too late.
      when: >-
        $(track).INBOUND and ($(track)_COULD_COME or $(track).DISTANCE - 60
        <= ($(track).SPEED + GAIN * 22 / 15 * (QUEUE_TIME / 2s)) * (QUEUE_TIME / 1s))

  - {coil: NEARLY_DUE, when: A.SOON or B.SOON or A_COULD_COME or B_COULD_COME, about: A train calls for preemption}

  - coil: RESTORED
    about: Stick. Preemption has ended since the last warning, so the signal will clear a new queue.
    when: XR and (RESTORED or held(PREEMPT_OFF, 2s))

  - coil: XR
    about: The crossing relay. Until preemption has ended it waits for a train that is nearly due.
    when: A.XR and B.XR and (RESTORED or not NEARLY_DUE)

  - coil: SECOND_TRAIN_OFF
    about: Down lights the sign, from when both tracks have a train until the warning ends.
    when: XR or (SECOND_TRAIN_OFF and not (A.SOON and B.SOON))

  - coil: PREEMPT_OFF
    about: Down preempts the traffic signal. It stays down until the gates are upright.
    when: XR and not NEARLY_DUE and GATES_UP

  - block: ROAD_SIDE
    type: wayside:warning_devices
    with: {XR: XR, GATES_UP: GATES_UP, GATES_DOWN: GATES_DOWN}

  - {coil: LAMP_L_OFF, when: ROAD_SIDE.LAMP_L_OFF, about: Down lights the left lamp}
  - {coil: LAMP_R_OFF, when: ROAD_SIDE.LAMP_R_OFF, about: Down lights the right lamp}
  - {coil: BELL_OFF, when: ROAD_SIDE.BELL_OFF, about: Down rings the bell}
  - {coil: GATES_RAISE, when: ROAD_SIDE.GATES_RAISE, about: Down lets the gates fall}
  - {coil: HEALTH_OK, when: A.SOUND and B.SOUND and ROAD_SIDE.GATES_OK, about: Down calls the maintainer}

invariants:
  - name: either-island-warns
    holds: not XR or (A_IT and B_IT)
  - name: warning-preempts
    holds: XR or not PREEMPT_OFF
  - name: two-trains-light-the-sign
    holds: not (A.RING and B.RING and SECOND_TRAIN_OFF)
