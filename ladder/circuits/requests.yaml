format: 1
about: >-
  Gathers the requests at one gate from SCADA, local buttons and the train's own transmitter. None has priority:
  if they disagree both outputs are up, which a turnout takes as no request.

inputs:
  SCADA_N, SCADA_X: {default: false, about: A level from SCADA. It serves every train while it stands}
  TRAIN_N, TRAIN_X: {default: false, about: A level from the approaching train}
  BUTTON_N, BUTTON_X: {default: false, about: A push is remembered for one train}
  CANCEL: {default: false, about: Forgets the push}
  ZONE: {about: The switch zone behind the gate. Up while clear}

outputs: [NORMAL, CROSS]

parameters:
  T_BUTTON: {value: 5min, min: 10s, max: 1h, about: How long a push waits for its train}

rungs:
  - coil: SPENT
    about: The push is cancelled or too old, or a train has entered, or may have while the zone could not be read.
    when: CANCEL or fell(ZONE) or not valid(ZONE) or held(PUSHED_N, T_BUTTON) or held(PUSHED_X, T_BUTTON)

  - coil: PUSHED_N
    about: Normal was pushed last. A button that sticks counts once.
    when: (rose(BUTTON_N) or PUSHED_N) and not (SPENT or rose(BUTTON_X))

  - coil: PUSHED_X
    about: Crossing was pushed last.
    when: (rose(BUTTON_X) or PUSHED_X) and not (SPENT or rose(BUTTON_N))

  - {coil: NORMAL, when: SCADA_N or TRAIN_N or PUSHED_N, about: Someone asks for normal}
  - {coil: CROSS, when: SCADA_X or TRAIN_X or PUSHED_X, about: Someone asks for crossing}

invariants:
  - name: one-push-at-most
    holds: not (PUSHED_N and PUSHED_X)
  - name: push-serves-one-train
    holds: not (fell(ZONE) and (PUSHED_N or PUSHED_X))
  - name: push-does-not-outlast-a-lost-link
    holds: valid(ZONE) or not (PUSHED_N or PUSHED_X)
