format: 1
about: Crossing relay with a constant warning time, from the impedance of the track.

inputs:
  Z_RE, Z_IM: {type: real, about: "The impedance at the feed, in ohms. Read both parts in one request"}
  IT: {about: Island. Up while clear}
  RECALIBRATE: {default: false, about: Forgets the calibration. The track must then be empty}

outputs: [XR, EZ]

parameters:
  FREQUENCY: {value: 156Hz, about: Of the transmitter}
  APPROACH: {value: 3500ft, about: From the feed to each termination shunt}
  WARNING: {value: 30s, about: From the start of the warning to the train at the island}
  BIDIRECTIONAL: {value: true, about: The feed sees two equal approaches. False where joints cut one off}
  ISLAND: {value: 120ft, about: The island's length. The feed is at its middle}
  GAIN: {value: 0.0, about: "In mph a second. A train that starts to gain this much still gets 20 s"}
  LOSS_OF_SHUNT: {value: 60s, about: How long a train that vanishes holds the warning}
  LOSS_INBOUND: {value: 0s, about: 'The same while one that was running in stays unseen, if this is longer'}
  STOP_DELAY: {value: 10s, about: How long the warning goes on after inbound motion ends}
  POSITIVE_START: {value: 25ft, about: A train that stands this near to the island holds the warning}
  STAND_TIME: {value: 20min, about: A shunt that stands for this long is taken for a short}
  MAY_STOP_BEYOND: {value: true, about: A train that has passed the island may stop in the approach}
  START_DELAY: {value: 0s, about: How long empty track is doubted after a start or a lost link}
  INDUCTANCE: {value: 0.5, about: "Of the rails, in mH for 1000 ft"}
  LINE_SPEED: {value: 60mph, about: The fastest train that must get its full warning}
  BALLAST: {value: 4ohm, about: "The wettest that the track gets, for 1000 ft. Only checked"}

rungs:
  - block: TRACK
    type: wayside:predictor_track
    with:
      for name in Z_RE Z_IM IT RECALIBRATE FREQUENCY APPROACH WARNING BIDIRECTIONAL ISLAND:
        $name: $name
      for name in LOSS_OF_SHUNT STOP_DELAY POSITIVE_START INDUCTANCE LINE_SPEED BALLAST:
        $name: $name
      for name in GAIN LOSS_INBOUND STAND_TIME MAY_STOP_BEYOND START_DELAY:
        $name: $name

  - {coil: XR, when: TRACK.XR, about: The crossing relay. Down means warn}
  - {register: EZ, value: TRACK.EZ, about: 100 with the approach empty and near 0 with a train at the feed}
