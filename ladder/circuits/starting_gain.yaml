format: 1
about: >-
  The gain in speed of a train that has started from rest. A gentle one is lost in the noise of the distances,
  but shows as the speed draws ahead of a copy that lags. Any unit of length will do.

inputs:
  STARTED: {about: The train has stood since it came into range}
  SPEED: {type: real, about: Toward the road}

outputs: [GAIN]

parameters:
  LAG: {value: 15s, min: 1s, about: How far the copy lags}
  LEAST: {value: 0.0, min: 0.0, about: A smaller gain is taken for noise}

rungs:
  - register: LAGGING
    about: The copy.
    value: select(STARTED, LAGGING + (SPEED - LAGGING) * min(dt() / LAG, 1), 0)
  - {register: AHEAD, value: 'select(STARTED, (SPEED - LAGGING) / (LAG / 1s), 0)', about: The gain that this shows}
  - {register: GAIN, value: 'select(AHEAD > LEAST, AHEAD, 0)', about: In speed each second}
