format: 1
about: What empty track reads now, as a share of its calibration. A change that all sites share is no train.

inputs:
  PAIR: {about: A site has been sampled}
  COUPLER: {type: int, about: Which one}
  LEVEL: {type: real, about: Its reading as a share of its calibrated empty one}
  HEALTHY: {about: That site is calibrated and its ratio is right}
  FREE: {about: It has no fault and no train in range}
  RESET: {about: The maintainer's reset}

outputs: [SHARE, KNOWN, WILD]

rungs:
  - block: EVERY
    about: The middle of all healthy sites.
    type: MEDIAN
    with: {IN: LEVEL, CHANNEL: COUPLER, STORE: PAIR, USE: HEALTHY, TOLERANCE: 0.02}
  - block: EMPTY
    about: The middle of those with no train.
    type: MEDIAN
    with: {IN: LEVEL, CHANNEL: COUPLER, STORE: PAIR, USE: KNOWN and HEALTHY and FREE, TOLERANCE: 0.02}

  - coil: ALIKE
    about: All sites have long read the same. So the weather changed while trains kept it from being followed.
    when: EVERY.COUNT >= 3 and EVERY.AGREEING == EVERY.COUNT
    pickup: 5s
  - coil: AGREED
    about: Most sites, and three at least, read the same. At a start, that is taken for empty track.
    when: EVERY.AGREEING >= 3 and 2 * EVERY.AGREEING > EVERY.COUNT
  - coil: FOLLOWING
    about: >-
      The free sites give the weather. A far shunt lowers a free site too, and a low share would put trains too
      far off. So while any site is shunted, three must agree on a fall.
    when: KNOWN and EMPTY.COUNT >= 3 and (EMPTY.AGREEING >= 3 or EMPTY.COUNT == EVERY.COUNT or EMPTY.OUT > SHARE)
  - coil: CATCHING_UP
    about: All sites give it. A fall that trains standing between them could give is taken only at a reset.
    when: KNOWN and EMPTY.COUNT < 3 and ALIKE and (EVERY.OUT > 0.8 * SHARE or RESET)
  - register: SHARE
    about: What empty track reads. While the sites cannot give it, it keeps its value.
    initial: 1
    value: select(FOLLOWING, EMPTY.OUT, EVERY.OUT)
    when: FOLLOWING or CATCHING_UP or (AGREED and not KNOWN)
  - {coil: KNOWN, when: KNOWN or (AGREED and SHARE >= 0.3 and SHARE <= 3), about: SHARE has been found}
  - coil: WILD
    about: >-
      No weather could give it, or all sites have left it far behind, or they have not agreed in five minutes
      from the start.
    when: (KNOWN and (SHARE < 0.3 or SHARE > 3 or (ALIKE and EVERY.OUT <= 0.8 * SHARE))) or held(not KNOWN, 5min)
