format: 1
about: Drives one power switch and supervises its detection. The ladder round it says when it is free to move.

inputs:
  CALL_N: {about: The normal position is wanted}
  CALL_X: {about: The crossing position is wanted. Both calls at once count as none}
  FREE: {about: A throw may start. One that has started is finished regardless}
  SWN: {about: Detected and locked normal}
  SWX: {about: Detected and locked crossing}
  RESET: {default: false, about: Its rising edge clears FAULT}

outputs: [ALIGN_N, ALIGN_X, LIES_N, LIES_X, FAULT]

parameters:
  T_THROW: {value: 10s, min: 1s, max: 60s, about: The longest that a throw may take}
  T_STROKE: {value: 0s, min: 0s, max: 60s, about: The least that a whole throw can take. Detection that comes sooner is false}

rungs:
  - coil: READY
    about: A throw may start. The motor has rested for a scan, and the detection can be read.
    when: FREE and valid(SWN) and valid(SWX) and not (ALIGN_N or ALIGN_X or FAULT)

  - coil: THROW_N
    about: A throw to normal sticks until it is detected.
    when: not SWN and (ALIGN_N or (READY and CALL_N and not CALL_X))

  - coil: THROW_X
    about: A throw to crossing sticks until it is detected.
    when: not SWX and (ALIGN_X or (READY and CALL_X and not CALL_N))

  - coil: STALLED
    about: The throw has taken too long.
    when: THROW_N or THROW_X
    pickup: T_THROW

  - coil: STRAYED
    about: Detection fell with no command on, or came before the blades could. A start or a lost link gives no edge.
    when: >-
      ((fell(SWN) or fell(SWX)) and not (ALIGN_N or ALIGN_X))
      or (WHOLE_THROW and not (THROW_N or THROW_X or held(WHOLE_THROW, T_STROKE)))

  - coil: FAULT
    about: The switch cannot be trusted until a maintainer resets it. Stale retained values may have lost a fault or a lock.
    when: (SWN and SWX) or STALLED or STRAYED or SYS.RETAINED_STALE or (FAULT and not rose(RESET))
    retain: true

  - {coil: ALIGN_N, when: THROW_N and not FAULT, about: Drives the switch to normal}
  - {coil: ALIGN_X, when: THROW_X and not FAULT, about: Drives the switch to crossing}
  - coil: WHOLE_THROW
    about: This throw began at the other end of the stroke.
    when: (ALIGN_N or ALIGN_X) and (WHOLE_THROW or SWN or SWX)
  - {coil: LIES_N, when: SWN and not (ALIGN_X or FAULT), about: At rest in the normal position and fit for a train}
  - {coil: LIES_X, when: SWX and not (ALIGN_N or FAULT), about: At rest in the crossing position and fit for a train}

invariants:
  - name: starts-only-when-free
    holds: FREE or not (rose(ALIGN_N) or rose(ALIGN_X))
  - name: two-calls-count-as-none
    holds: not (CALL_N and CALL_X and (rose(ALIGN_N) or rose(ALIGN_X)))
  - name: early-detection-is-a-fault
    holds: FAULT or not fell(WHOLE_THROW) or held(previous(WHOLE_THROW), T_STROKE)
  - name: stale-start-moves-nothing-and-lines-nothing
    holds: not (SYS.RETAINED_STALE and any(ALIGN_N, ALIGN_X, LIES_N, LIES_X))

alarms:
  - {name: SWITCH_FAULT, when: FAULT, about: "The switch stalled, its detection failed, or the retained values are stale"}
