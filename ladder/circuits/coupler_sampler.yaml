format: 1
about: >-
  Visits one coupler at a time through a shared converter: read relay on, sample, off; check relay on, sample,
  off. A step ends only when the converter reports a new sample of that very selection, however long that takes.

inputs:
  WANTED: {type: int, about: The coupler to visit next. 0 is none}
  SAMPLE: {type: real, about: The converter's last sample}
  SELECTION: {type: int, about: 'What was selected for it: 4 x coupler, + 1 for read, + 2 for check; or 0'}
  COUNT: {type: int, about: It changes with each sample}

outputs: [LINKED, COUPLER, READ, CHECK, BEGUN, PAIR, READ_VALUE, CHECK_VALUE, AGE, VISIT, WAITING]

rungs:
  - coil: LINKED
    about: The converter's registers can be believed.
    when: valid(SAMPLE) and valid(SELECTION) and valid(COUNT)

  - coil: ANSWERED
    about: The converter has sampled what is now selected, since it was selected; or has seen both relays off.
    when: >-
      LINKED and select(READ or CHECK, SELECTION == 4 * COUPLER + select(READ, 1, 2) and COUNT != OLD_COUNT,
      SELECTION == 0)

  - {register: READ_VALUE, value: SAMPLE, when: ANSWERED and READ, about: The read sample of this visit}
  - {register: CHECK_VALUE, value: SAMPLE, when: ANSWERED and CHECK, about: Its check sample}
  - {coil: PAIR, when: ANSWERED and CHECK, about: Both samples of COUPLER are in. Up for one scan}
  - {coil: WAITING, when: LINKED and not ANSWERED, about: The converter has yet to answer}

  - block: VISITING
    about: 0 off, 1 read, 2 off, 3 check.
    type: SEQUENCER
    with: {NEXT: ANSWERED and (VISITING.STEP != 0 or WANTED > 0), STEPS: 4, R: not LINKED}

  - {coil: READ, when: VISITING.STEP == 1, about: Works the read relay}
  - {coil: CHECK, when: VISITING.STEP == 3, about: Works the check relay}
  - {coil: BEGUN, when: VISITING.NEW and READ, about: A visit begins. Up for one scan}
  - {register: COUPLER, type: int, value: WANTED, when: BEGUN, about: The coupler that is visited}
  - {register: OLD_COUNT, type: int, value: COUNT, when: VISITING.NEW, about: The count as this step began}

  - register: AGE
    about: The time since the read relay was asked for. The read sample is no older.
    type: duration
    value: select(BEGUN, 0s, min(AGE + dt(), 1h))
  - register: VISIT
    about: How long the last visit took, with its last step.
    type: duration
    value: AGE + dt()
    when: PAIR

invariants:
  - name: read-and-check-are-never-on-together
    holds: not (READ and CHECK)
  - name: both-are-off-between
    holds: not ((READ and previous(CHECK)) or (CHECK and previous(READ)))
  - name: the-coupler-changes-only-with-both-off
    holds: COUPLER == previous(COUPLER) or not (previous(READ) or previous(CHECK))
