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

rungs:
  - register: LAGGING
    about: The copy.
    value: select(STARTED, LAGGING + (SPEED - LAGGING) * min(dt() / LAG, 1), 0)
  - {register: GAIN, value: 'select(STARTED, (SPEED - LAGGING) / (LAG / 1s), 0)', about: In speed each second}
