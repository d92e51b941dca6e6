format: 1
about: >-
  Watches a crossing that has its own flasher and gate control, by the contacts that it sends back. All that is
  asked of the crossing is known from whether its word is being sent.

inputs:
  CLEAR: {about: Its word is being sent. Down asks for the warning}
  LINKED: {about: The contacts can be read}
  RESET: {about: The maintainer's reset}
  GATES_UP: {default: false, about: Every gate is upright}
  GATES_DOWN: {default: false, about: Every gate is horizontal}
  LAMP_L_LIT: {default: true, about: Lamp proving. Up while the left lamp draws current}
  LAMP_R_LIT: {default: true, about: Lamp proving. Up while the right lamp draws current}
  BELL_HEARD: {default: true, about: Up while the bell rings}
  TEST: {default: false, about: The test switch}

outputs: [DEVICES_OK, OUTAGE_STICK]

parameters:
  DROP_AWAY: {value: 300ms, about: How long the crossing may take to follow its word}
  PROVING_TIME: {value: 3s, min: 2s, about: How long a working lamp or bell may go unproved after that}
  GATE_TIME: {value: 20s, min: 5s, about: 'How long the gates may take after that, with their delay'}
  TEST_TIME: {value: 5min, about: The longest that a test may last}
  LOSS_OF_SHUNT: {value: 30s, about: How long gates that a start finds down are kept down}

rungs:
  - {coil: WATCHING, when: LINKED and dt() < 500ms, about: No flash can have gone unseen since the last scan}
  - {coil: WARNING, when: WATCHING and not CLEAR, about: 'Lamps, bell and gates should be at work'}
  - {coil: OPEN, when: WATCHING and CLEAR, about: They should be at rest}

  - coil: IN_SERVICE
    about: Stick. The gates have had their contacts made with the crossing clear, so they are wired.
    when: IN_SERVICE or (OPEN and (GATES_UP or GATES_DOWN))
    retain: true
  - {coil: READ_ONCE, when: READ_ONCE or previous(WATCHING), about: The contacts were read before this scan}
  - {coil: OUTAGE_TIMER, when: WATCHING, pickup: LOSS_OF_SHUNT, about: They have been read for LOSS_OF_SHUNT}
  - coil: OUTAGE_STICK
    about: A start found the gates down, so a train may have come while the controller was off. Up warns.
    when: (IN_SERVICE and GATES_DOWN and not READ_ONCE) or (OUTAGE_STICK and not (OUTAGE_TIMER or RESET))

  - coil: DEVICES_OK
    about: Down calls the maintainer.
    when: not (LAMP_OUT or LAMP_PROVING_STUCK or BELL_SILENT or GATES_FAILED or TEST_LEFT_ON)

invariants:
  - name: gates-found-down-stay-down
    holds: not fell(OUTAGE_STICK) or RESET or held(LINKED, LOSS_OF_SHUNT)

alarms:
  - name: LAMP_OUT
    about: A lamp stayed dark through its turns to flash.
    when: >-
      held(WARNING and not LAMP_L_LIT, DROP_AWAY + PROVING_TIME)
      or held(WARNING and not LAMP_R_LIT, DROP_AWAY + PROVING_TIME)
    latch: true
  - name: LAMP_PROVING_STUCK
    about: One lamp reads as lit with the lights out, so its failure would not be seen.
    when: >-
      held(OPEN and LAMP_L_LIT and not LAMP_R_LIT, DROP_AWAY + PROVING_TIME)
      or held(OPEN and LAMP_R_LIT and not LAMP_L_LIT, DROP_AWAY + PROVING_TIME)
    latch: true
  - name: BELL_SILENT
    about: The bell was not heard during a warning.
    when: held(WARNING and not BELL_HEARD, DROP_AWAY + PROVING_TIME)
    latch: true
  - name: GATES_FAILED
    about: The gates have not followed the word, or read as upright and horizontal at once.
    when: >-
      (GATES_UP and GATES_DOWN) or held(IN_SERVICE and WARNING and not GATES_DOWN, DROP_AWAY + GATE_TIME)
      or held(IN_SERVICE and OPEN and not GATES_UP, DROP_AWAY + GATE_TIME)
    latch: true
  - name: TEST_LEFT_ON
    about: The test switch has kept the road closed for longer than a test takes.
    when: held(TEST, TEST_TIME)
