format: 1
about: One route from a signal. It is set, then lined, then locked, and only then offered to a train.

inputs:
  REQUEST: {about: "A level, good for one train. Withdrawing it cancels the route"}
  FREE: {about: No other route holds any of its zones}
  CLEAR: {about: All its zones are proved clear}
  LINED: {about: All its switches are at rest and lie for it}
  FIRST: {about: The track relay of its first zone. Up while clear}
  APPROACH_CLEAR: {about: The zone in rear of its signal is proved clear}
  VACANT: {default: true, about: The track relays of all its zones are up}
  APPROACH: {default: true, about: The zone in rear of its signal reads clear}
  DOUBT: {default: false, about: The zone in rear of its signal has lost a train}
  RESET: {default: false, about: Its rising edge says that someone has seen its first zone empty}

outputs: [SET, LOCKED, PROCEED]

parameters:
  T_LOCK: {value: 30s, min: 1s, max: 10min, about: Time in which a train that is refused either stops or enters}

rungs:
  - coil: TAKEN
    about: A train that was offered the route is in it, or has gone from the approach since the signal dropped.
    when: >-
      (AWAITED and ((valid(FIRST) and not FIRST) or (valid(VACANT) and not VACANT)))
      or (PROCEED and valid(FIRST) and not CLEAR) or (APPROACHED and APPROACH_CLEAR and not PROCEED)

  - coil: USED
    about: The request is spent, or may be, until it is withdrawn. A lost link does not withdraw it.
    when: (REQUEST or not valid(REQUEST)) and (USED or TAKEN or (AWAITED and DOUBT) or SYS.RETAINED_STALE)
    retain: true

  - {coil: WANTED, when: REQUEST and not USED, about: The request stands}

  - coil: GPC
    about: The signal is properly at stop. No train that saw it clear can still pass it, or has passed it unseen.
    when: not (PROCEED or DOUBT) and (APPROACH_CLEAR or (held(not PROCEED, T_LOCK) and (VACANT or not ADMITTED)))

  - coil: LOCKED
    about: The switches are lined and may no longer move. Neither a cancel nor a restart frees them at once.
    when: (WANTED and (LOCKED or (SET and LINED))) or (LOCKED and not GPC)
    retain: true

  - coil: SET
    about: The route is reserved, and calls its switches.
    when: LOCKED or (WANTED and (SET or (FREE and CLEAR)))
    retain: true

  - {coil: PROCEED, when: WANTED and LOCKED and LINED and CLEAR and not DOUBT, about: The signal may clear}

  - coil: AWAITED
    about: The signal has cleared, and no train has been seen in the first zone since.
    when: PROCEED or (AWAITED and LOCKED and (FIRST or not valid(FIRST)))
    retain: true

  - coil: ADMITTED
    about: The signal has cleared, and the approach has not been clear since. A train may stand astride a dead zone.
    when: PROCEED or (ADMITTED and LOCKED and not (APPROACH or rose(RESET)))
    retain: true

  - coil: APPROACHED
    about: A train was in the approach when the signal was last clear for this request.
    when: select(PROCEED, not APPROACH_CLEAR, APPROACHED and (WANTED or not valid(REQUEST)))
    retain: true

invariants:
  - name: approach-or-time-locking
    holds: not fell(LOCKED) or (not PROCEED and (APPROACH_CLEAR or held(not PROCEED, T_LOCK)))
  - name: proceeds-only-on-request
    holds: not PROCEED or (REQUEST and SET and LOCKED)
  - name: request-serves-one-train
    about: A train's entry spends the request, however late it is seen.
    holds: not (WANTED and previous(AWAITED) and valid(FIRST) and not FIRST)
  - name: spent-request-stays-spent
    holds: not (fell(USED) and (REQUEST or not valid(REQUEST)))
