format: 1
about: >-
  A crossing between the two ends of a corridor. DAX starts it for fast trains. Its own short approaches
  serve slow ones, and those that start between the ends.

inputs:
  Z_RE, Z_IM: {type: real, about: "The impedance at the feed, in ohms"}
  IT: {about: Island. Up while clear}
  UAX_W, UAX_E: {about: DAX from each end. Down means warn}
  RECALIBRATE: {default: false, about: Forgets the calibration. The track must then be empty}

outputs: [XR, SOUND]

parameters:
  FREQUENCY: {value: 525Hz, about: Of the transmitter}
  APPROACH: {value: 600ft, about: From the feed to each termination shunt}
  WARNING: {value: 30s, about: From the start of the warning to the train at the island}
  CALIBRATION: {value: 20s, about: How long the track must be empty after a first start}

rungs:
  - block: TRACK
    type: wayside:predictor_track
    with:
      for name in Z_RE Z_IM IT RECALIBRATE FREQUENCY APPROACH WARNING CALIBRATION:
        $name: $name
      LINE_SPEED: 10mph

  - {coil: SOUND, when: TRACK.SOUND, about: The track can be believed}
  - coil: XR
    about: The crossing relay. Down means warn.
    when: TRACK.XR and UAX_W and UAX_E and valid(UAX_W) and valid(UAX_E)

invariants:
  - name: either-dax-warns
    holds: not XR or (UAX_W and UAX_E)
