format: 1
about: One route from a signal. It is set, then lined, then locked, and only then offered to a train.

inputs:
  REQUEST: {about: "A level, good for one train. Withdrawing it cancels the route"}
  FREE: {about: No other route holds any of its zones}
  CLEAR: {about: All its zones are proved clear}
  LINED: {about: All its switches are at rest and lie for it}
  FIRST: {about: The track relay of its first zone. Up while clear}
  APPROACH_CLEAR: {about: The zone in rear of its signal is proved clear}

outputs: [SET, LOCKED, PROCEED]

parameters:
  T_LOCK: {value: 30s, min: 1s, max: 10min, about: Time in which a train that is refused either stops or enters}

rungs:
  - coil: USED
    about: A train has taken the route, so the request is spent until it is made again.
    when: REQUEST and (USED or (PROCEED and fell(FIRST)))

  - {coil: WANTED, when: REQUEST and not USED, about: The request stands}

  - coil: GPC
    about: The signal is properly at stop. No train that saw it clear can still pass it.
    when: not PROCEED and (APPROACH_CLEAR or held(not PROCEED, T_LOCK))

  - coil: LOCKED
    about: The switches are lined and may no longer move. Neither a cancel nor a restart frees them at once.
    when: (WANTED and (LOCKED or (SET and LINED))) or (LOCKED and not GPC)
    retain: true

  - coil: SET
    about: The route is reserved, and calls its switches.
    when: LOCKED or (WANTED and (SET or (FREE and CLEAR)))
    retain: true

  - {coil: PROCEED, when: WANTED and LOCKED and LINED and CLEAR, about: The signal may clear}

invariants:
  - name: approach-or-time-locking
    holds: not fell(LOCKED) or (not PROCEED and (APPROACH_CLEAR or held(not PROCEED, T_LOCK)))
  - name: proceeds-only-on-request
    holds: not PROCEED or (REQUEST and SET and LOCKED)
