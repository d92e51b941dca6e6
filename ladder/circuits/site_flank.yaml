format: 1
about: >-
  Whether a train may be within reach on one side of a site. A site cannot tell its two sides apart, so this is
  worked out from what the neighbour on that side reads.

inputs:
  OWN: {type: real, about: How far the nearest train is from this site}
  SEEN: {type: real, about: How far the nearest is from the neighbour. 0 if that is not known}
  OVER: {about: A train is over this site}
  SENT: {about: 'A train has passed toward the neighbour, which has yet to find it'}

outputs: [OCCUPIED]

parameters:
  SPACING: {value: 1000m, about: How far away the neighbour is}
  REACH: {value: 1000m, about: How far a site senses}

rungs:
  - register: BEYOND
    about: What the neighbour would read if this site's train were on the other side, and alone.
    value: min(SPACING + max(OWN, 0), REACH)
  - coil: NEARER
    about: It reads nearer than that, by as much as a second train at five sixths of the reach would make it.
    when: SEEN * (REACH + 0.2 * BEYOND) < BEYOND * REACH
  - coil: IN_REACH
    about: What it reads may lie between the two, or beyond it and still within this site's reach.
    when: OWN + SEEN < SPACING + 0.1 * REACH or SPACING + SEEN < 1.1 * REACH
  - coil: CLOSE_IN
    about: Stick. A train that was known to be on this side is too near this site for the neighbour to see.
    when: OWN < 0.35 * REACH and (SENT or (OCCUPIED and SEEN >= REACH and not OVER))
  - {coil: OCCUPIED, when: (NEARER and IN_REACH) or CLOSE_IN, about: A train may be on this side}
