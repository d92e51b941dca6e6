format: 1
about: >-
  A crossing between the two ends of a corridor. DAX starts it for fast trains. Its own short approaches
  serve slow ones, and those that start between the ends.

inputs:
  Z_RE, Z_IM: {type: real, about: "The impedance at the feed, in ohms"}
  IT: {about: Island. Up while clear}
  UAX_W, UAX_E: {about: "DAX from each end, by line. Down means warn"}
  DAX: {default: true, about: "The DAX relays themselves, in series, where this controller has them"}
  RECALIBRATE: {default: false, about: Forgets the calibration. The track must then be empty}

outputs: [XR, TRACK_CHECK, CIRCUITS_OK,
          SOUND]  # a repeater

parameters:
  FREQUENCY: {value: 525Hz, about: Of the transmitter}
  APPROACH: {value: 600ft, about: From the feed to each termination shunt}
  WARNING: {value: 30s, about: From the start of the warning to the train at the island}
  POSITIVE_START: {value: 25ft, about: A train that stands this near to the island holds the warning}
  GAIN: {value: 0.0, about: "In mph a second. A train that starts to gain this much, anywhere, still gets 20 s"}
  STAND_TIME: {value: 20min, about: A shunt that stands for this long is taken for a short}
  CALIBRATION: {value: 20s, about: How long the track must be empty after a first start}

rungs:
  - block: TRACK
    type: wayside:predictor_track
    with:
      for name in Z_RE Z_IM IT RECALIBRATE FREQUENCY APPROACH WARNING POSITIVE_START GAIN STAND_TIME CALIBRATION:
        $name: $name
      LINE_SPEED: 10mph

  - {coil: TRACK_CHECK, when: TRACK.TRACK_CHECK, about: The track can be believed}

  - coil: XR
    about: The crossing relay. Down means warn. A line that is stuck on cannot hold it up past the DAX contacts.
    when: TRACK.XR and DAX and UAX_W and UAX_E and valid(UAX_W) and valid(UAX_E)

  - {coil: WARNING_TIMER, when: not XR, pickup: 20s, about: The warning has lasted the least time that a train needs}

  - coil: CIRCUITS_OK
    about: Down calls the maintainer.
    when: TRACK_CHECK and not (TRACK.ISLAND_STUCK_UP or TRACK.ISLAND_STUCK_DOWN or SHORT_WARNING)

  - {coil: SOUND, when: TRACK_CHECK, about: Repeats TRACK_CHECK}

invariants:
  - name: either-dax-warns
    holds: not XR or (UAX_W and UAX_E and DAX)

alarms:
  - name: SHORT_WARNING
    about: A train reached the road in under 20 s. Unless it started near here, look for a DAX line that is stuck on.
    when: fell(IT) and TRACK.ISLAND_CHECK and not WARNING_TIMER
    latch: true
