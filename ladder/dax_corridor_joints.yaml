format: 1
about: >-
  The corridor with insulated joints at the east edge of X4's island. Track 1 looks east from them and has the
  sticks. Track 2 looks west, and only rings X4.

tables:
  CROSSINGS: X1 X2 X3 X4
  ENDS: |
    x  | hertz | joints | first
    X1 | 86    | false  | 60ft
    X4 | 114   | true   | 0ft
  BETWEEN: |
    x  | hertz
    X2 | 525
    X3 | 970

inputs:
  for x in $CROSSINGS:
    $(x)_RE, $(x)_IM: {type: real, about: "The impedance at the feed, in ohms"}
    $(x)_IT: {about: Island. Up while clear}
    $(x)_GATES_UP, $(x)_GATES_DOWN: {about: "Every gate is upright, or horizontal"}
  for ENDS:
    $(x)_UAX: {about: DAX from the other end. Down means warn}
    $(x)_BIDAX_IN: {about: The other end holds the train}
    $(x)_OUTER, $(x)_INNER: {about: The second receiver shows a train near on that side}
    $(x)_PSO_A, $(x)_PSO_C: {about: The code from the other end}
  for BETWEEN:
    $(x)_UAX_W, $(x)_UAX_E: {about: DAX from each end. Down means warn}
  X4_RE_2, X4_IM_2: {type: real, about: "The impedance of track 2, which looks west from the joints"}
  RECALIBRATE: {default: false, about: Forgets every calibration. The track must then be empty}

outputs:
  - for x in $CROSSINGS:
      - $(x)_XR
      - $(x)_HEALTH_OK
      - for name in LAMP_L_OFF LAMP_R_OFF BELL_OFF GATES_RAISE: $(x)_SIDE.$name
  - for ENDS:
      - for name in DAX1 DAX2 DAX3 BIDAX_OUT SEND_C: $x.$name

parameters:
  SPACING: {value: 980ft, about: From one crossing to the next}
  PSO: {value: false, about: "The ends talk by PSO, and not by wire"}
  X1_CLEAR_TIME: {value: 15s, about: The approach-clear timer}
  X4_CLEAR_TIME: {value: 35s, about: "At X4 it starts as the island clears, so it is longer"}
  RELEASE_TIME: {value: 10min, about: The stick-release timer}

rungs:
  - block: TRACK_2
    type: wayside:predictor_track
    with: {Z_RE: X4_RE_2, Z_IM: X4_IM_2, IT: X4_IT, FREQUENCY: 156Hz, APPROACH: 3000ft, BIDIRECTIONAL: false,
           ISLAND_OFFSET: 60ft, RESPONSE: 4s, RECALIBRATE: RECALIBRATE}

  - for ENDS:
      block: $x
      type: wayside:dax_end
      with:
        Z_RE: $(x)_RE
        Z_IM: $(x)_IM
        for name in IT OUTER INNER BIDAX_IN UAX PSO_A PSO_C:
          $name: $(x)_$name
        RECALIBRATE: RECALIBRATE
        PSO: PSO
        FREQUENCY: $hertz Hz
        LINE_SPEED: 60mph
        RESPONSE: 4s  # enough on 3000 ft of 4 ohm ballast at these frequencies
        for k in 1..3:
          OFFSET$k: $k * SPACING - $first
        RELEASE_TIME: RELEASE_TIME
        CLEAR_TIME: $(x)_CLEAR_TIME
        JOINTS: $joints
        RING_2: $joints and TRACK_2.RING
        ARRIVED_2: $joints and TRACK_2.ARRIVED
        SOUND_2: not $joints or TRACK_2.SOUND

  - for BETWEEN:
      block: $x
      type: wayside:dax_inner
      with:
        Z_RE: $(x)_RE
        Z_IM: $(x)_IM
        IT: $(x)_IT
        UAX_W: $(x)_UAX_W
        UAX_E: $(x)_UAX_E
        RECALIBRATE: RECALIBRATE
        FREQUENCY: $hertz Hz

  - for x in $CROSSINGS:
      - {coil: $(x)_XR, when: $x.XR, about: The crossing relay. Down means warn}
      - block: $(x)_SIDE
        type: wayside:warning_devices
        with: {XR: $(x)_XR, GATES_UP: $(x)_GATES_UP, GATES_DOWN: $(x)_GATES_DOWN}
      - {coil: $(x)_HEALTH_OK, when: $x.SOUND and $(x)_SIDE.GATES_OK, about: Down calls the maintainer}
