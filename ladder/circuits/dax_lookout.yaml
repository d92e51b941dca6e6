format: 1
about: >-
  Starts a crossing that lies inside this approach, for a train that comes from beyond it. The far end's DAX
  runs on unseen, and this end sees the head, so it covers a train that has changed speed or has stopped.

inputs:
  INBOUND: {about: A train between the ends comes toward this feed}
  DISTANCE, SPEED, ACCELERATION: {type: real, about: From the predictor}

outputs: [DAX]

parameters:
  OFFSET: {value: 1000ft, min: 0ft, about: From this feed to the near edge of that crossing's island}
  ISLAND: {value: 120ft, min: 0ft, about: That island's length}
  WARNING: {value: 30s, min: 20s, max: 99s, about: That crossing's warning time}

rungs:
  - register: REACH
    about: How far the train runs in the warning time. It is 2 s short, so that the far end times a steady train.
    value: SPEED * (WARNING / 1s - 2) + ACCELERATION * (WARNING / 1s) * (WARNING / 2s)

  - coil: PREDICTION_STICK
    about: The train is due at that crossing, and has not passed it. A break in its motion does not drop this.
    when: INBOUND and DISTANCE > OFFSET and (PREDICTION_STICK or DISTANCE - OFFSET - ISLAND <= REACH)
    release: 3s

  - {coil: DAX, when: not PREDICTION_STICK, about: Down starts the warning at that crossing}
