format: 1
about: >-
  Four crossings close together, X1 to X4 from west to east. The two at the ends start the others by DAX, and
  agree by wire or by PSO which of them does so for each train.

tables:
  CROSSINGS: X1 X2 X3 X4
  ENDS: |
    x  | hertz
    X1 | 86
    X4 | 114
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
    $(x)_SWITCH_A, $(x)_SWITCH_C: {about: "The code from a centre-fed switch, if there is one"}
  for BETWEEN:
    $(x)_UAX_W, $(x)_UAX_E: {about: DAX from each end. Down means warn}
  RECALIBRATE: {default: false, about: Forgets every calibration. The track must then be empty}

outputs:
  - for x in $CROSSINGS:
      - $(x)_XR
      - $(x)_HEALTH_OK
      - for name in LAMP_L_OFF LAMP_R_OFF BELL_OFF GATES_RAISE: $(x)_SIDE.$name
  - for ENDS:
      - for name in DAX1 DAX2 DAX3 BIDAX_OUT SEND_C: $x.$name

parameters:
  SPACING: {value: 600ft, about: From one crossing to the next}
  PSO: {value: false, about: "The ends talk by PSO, and not by wire"}
  THROUGH: {value: true, about: Each end's approach runs through the other's island. If not the EZ settings are 10 and 80}
  CLEAR_TIME: {value: 15s, about: The approach-clear timer}
  for ENDS:
    $(x)_STICK_EZ: {value: 10, about: "EZ with a test shunt at the other end's termination, plus 5"}
    $(x)_CLEAR_EZ: {value: 80, about: "EZ with a test shunt just past the other end's island, plus 5"}
  RELEASE_TIME: {value: 10min, about: The stick-release timer}

rungs:
  - for ENDS:
      block: $x
      type: wayside:dax_end
      with:
        Z_RE: $(x)_RE
        Z_IM: $(x)_IM
        for name in IT OUTER INNER BIDAX_IN UAX PSO_A PSO_C SWITCH_A SWITCH_C:
          $name: $(x)_$name
        RECALIBRATE: RECALIBRATE
        PSO: PSO
        FREQUENCY: $hertz Hz
        LINE_SPEED: 60mph
        RESPONSE: 4s  # enough on 3000 ft of 4 ohm ballast at these frequencies
        for k in 1..3:
          OFFSET$k: $k * SPACING - 60ft
        RELEASE_TIME: RELEASE_TIME
        CLEAR_TIME: CLEAR_TIME
        STICK_EZ: select(THROUGH, $(x)_STICK_EZ, 10)
        CLEAR_EZ: select(THROUGH, $(x)_CLEAR_EZ, 80)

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
