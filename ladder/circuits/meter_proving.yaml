format: 1
about: >-
  Proves a meter and its duplicate. A stuck meter reads right in some positions of the contacts, so one that
  has been found out is remembered.

inputs:
  TAKE: {about: For one scan a new set of bursts is in}
  TRUSTED: {about: The set is sound and the generator was sending}
  A_HIGH, B_HIGH: {about: Each meter reads H. B is the duplicate}
  A_AMPLITUDE, B_AMPLITUDE, A_UNCERTAINTY, B_UNCERTAINTY: real
  RESET: {default: false, about: For one scan the maintainer asks for the meters to be trusted again}

outputs: [FAILED]

parameters:
  DUPLICATED: {value: true, about: The second meter is fitted}
  TOLERANCE: {value: 0.25, min: 0.05, max: 1, about: The share by which two meters that read H may differ}
  STRAY_LEVEL: {value: 0, min: 0, about: Half of what a sound meter gets while it reads L. 0 is no check}
  DEAF_TIME: {value: 1s, min: 100ms, max: 1min, about: How long a meter may get less than that}

rungs:
  - coil: DIFFER
    about: One reads H and the other L, or their levels are further apart than TOLERANCE and noise explain.
    when: >-
      DUPLICATED and TRUSTED and TAKE and (A_HIGH != B_HIGH or (A_HIGH and abs(A_AMPLITUDE - B_AMPLITUDE)
      > TOLERANCE * max(A_AMPLITUDE, B_AMPLITUDE) + 3 * (A_UNCERTAINTY + B_UNCERTAINTY)))

  - coil: FAINT
    about: One of them lacks even the stray signal that reaches a sound meter in every position.
    when: >-
      TRUSTED and select(TAKE, A_AMPLITUDE + 3 * A_UNCERTAINTY < STRAY_LEVEL
      or (DUPLICATED and B_AMPLITUDE + 3 * B_UNCERTAINTY < STRAY_LEVEL), FAINT)

  - coil: DEAF
    about: It has lacked it for DEAF_TIME.
    when: FAINT
    pickup: DEAF_TIME

  - coil: READ_H
    about: After a failure, both have read H since anything was last amiss, and since the start.
    when: FAILED and not (DIFFER or FAINT) and (READ_H or (TAKE and TRUSTED and A_HIGH))

  - coil: READ_L
    about: The same for L. A stuck meter cannot do both.
    when: FAILED and not (DIFFER or FAINT) and (READ_L or (TAKE and TRUSTED and not A_HIGH))

  - coil: FAILED
    about: One has been found out. A reset counts only once both have read H and L again.
    when: DIFFER or DEAF or (FAILED and not (RESET and READ_H and READ_L))
    retain: true

invariants:
  - name: a-disagreement-is-latched
    holds: FAILED or not (DUPLICATED and TAKE and TRUSTED and A_HIGH != B_HIGH)
  - name: only-a-reset-of-proved-meters-ends-a-failure
    holds: FAILED or not previous(FAILED) or (RESET and READ_H and READ_L)
