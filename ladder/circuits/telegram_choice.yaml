format: 1
about: Picks one telegram for the contacts' positions. A higher number is more permissive.

inputs:
  CLOSED_1:
  CLOSED_2:
  KNOWN: {about: Those positions can be trusted}
  STARTED: {about: The meters have been read once or their time is up}

outputs: [TELEGRAM]

parameters:
  FAULT: {value: 1, min: 1, max: 65535, about: The telegram while the positions are not known}
  START: {value: 2, min: 1, max: 65535, about: The telegram until the first reading}
  OPEN_OPEN: {value: 2, min: 1, max: 65535}
  OPEN_CLOSED: {value: 3, min: 1, max: 65535}
  CLOSED_OPEN: {value: 2, min: 1, max: 65535}
  CLOSED_CLOSED: {value: 4, min: 1, max: 65535}
  DEBOUNCE: {value: 500ms, min: 0s, max: 1min, about: How long readings must be steady before it gives more}
  DUPLICATED: {value: true, about: Every meter has a second one beside it}

requires:
  - holds: FAULT <= START and START <= OPEN_OPEN
    error: FAULT must be the most restrictive telegram, and no position may select less than START.
  - holds: OPEN_OPEN <= min(OPEN_CLOSED, CLOSED_OPEN) and max(OPEN_CLOSED, CLOSED_OPEN) <= CLOSED_CLOSED
    error: A broken wire reads as an open contact, so opening one must never select a higher telegram.
  - holds: DUPLICATED or (OPEN_CLOSED == OPEN_OPEN and CLOSED_OPEN == OPEN_OPEN)
    error: With single meters, both mixed states must select the telegram of open/open. One stuck meter confuses them.

rungs:
  - register: CALLED
    about: The telegram that the readings call for now.
    type: int
    value: >-
      select(not STARTED, START, select(not KNOWN, FAULT, select(CLOSED_1,
      select(CLOSED_2, CLOSED_CLOSED, CLOSED_OPEN), select(CLOSED_2, OPEN_CLOSED, OPEN_OPEN))))
    initial: START

  - coil: STEADY
    about: The readings have been good, and the same, for DEBOUNCE.
    when: STARTED and KNOWN and CLOSED_1 == previous(CLOSED_1) and CLOSED_2 == previous(CLOSED_2)
    pickup: DEBOUNCE

  - register: TELEGRAM
    about: Less permissive at once, and more permissive only on steady readings.
    type: int
    value: CALLED
    when: CALLED < TELEGRAM or STEADY
    initial: START

invariants:
  - name: never-more-than-the-readings-allow
    holds: TELEGRAM <= CALLED
  - name: unknown-selects-fault
    holds: KNOWN or not STARTED or TELEGRAM == FAULT
  - name: always-one-of-the-map
    holds: >-
      any(TELEGRAM == FAULT, TELEGRAM == START, TELEGRAM == OPEN_OPEN, TELEGRAM == OPEN_CLOSED,
      TELEGRAM == CLOSED_OPEN, TELEGRAM == CLOSED_CLOSED)
  - name: more-permissive-only-after-good-readings
    holds: TELEGRAM <= previous(TELEGRAM) or held(KNOWN, DEBOUNCE)
