format: 1
about: >-
  Lights, bell and gates behind a crossing relay. Every output is restrictive when it is down, so with the
  controller dead both lamps burn, the bell rings and the gates fall.

inputs:
  XR: {about: The crossing relay. Down means warn}
  GATES_UP: {about: Every gate is upright}
  GATES_DOWN: {about: Every gate is horizontal}
  TEST: {default: false, about: The test switch. Up warns}
  LAMP_L_LIT: {default: true, about: Lamp proving. Up while the left lamp draws current}
  LAMP_R_LIT: {default: true, about: Lamp proving. Up while the right lamp draws current}
  BELL_HEARD: {default: true, about: Up while the bell rings}
  EXIT_UP: {default: true, about: 'Every exit gate is upright, if there are any'}

outputs: [LAMP_L_OFF, LAMP_R_OFF, BELL_OFF, GATES_RAISE, GATES_OK, DEVICES_OK, GATES_CLOSED]

parameters:
  GATE_DELAY: {value: 4s, min: 3.4s, max: 30s, about: How long the lights flash before the gates start down}
  FLASH: {value: 0.6s, min: 0.52s, max: 0.77s, about: How long each lamp is lit. 0.6s is 50 flashes a minute}
  GATE_TIME: {value: 20s, min: 5s, max: 60s, about: The longest that the gates may take to travel}
  PROVING_TIME: {value: 3s, min: 2s, max: 10s, about: The longest that a working lamp or bell may go unproved}
  TEST_TIME: {value: 5min, min: 10s, max: 1h, about: The longest that a test may last}

rungs:
  - coil: NO_WARNING
    about: Neither a train nor the test switch calls for the warning. The switch can only open this circuit.
    when: XR and not TEST

  - coil: UP_DOUBTED
    about: The upright contact stayed made as the gates were let fall, so only time can show that they have risen.
    when: >-
      GATES_UP and (GATES_DOWN or held(not GATES_RAISE, 100ms) or (UP_DOUBTED and not held(GATES_RAISE, GATE_TIME)))

  - coil: LIGHTS
    about: The lights work from the start of the warning until the gates are upright again.
    when: not (NO_WARNING and GATES_UP and EXIT_UP and not UP_DOUBTED)

  - block: FLASHING
    type: FLASHER
    with: {IN: LIGHTS, PT: FLASH}

  - coil: LAMP_L_OFF
    about: Down lights the left lamp.
    when: not FLASHING.Q

  - coil: LAMP_R_OFF
    about: Down lights the right lamp.
    when: FLASHING.Q or not LIGHTS

  - coil: BELL_OFF
    about: Down rings the bell.
    when: NO_WARNING

  - coil: GATES_RAISE
    about: >-
      Down lets the gates fall. The delay counts from the lights, so rising gates turn back at once. A lost
      link has let them fall already, and its return must not lift them. Exit gates rise first.
    when: >-
      (NO_WARNING and (GATES_RAISE or EXIT_UP))
      or (GATES_RAISE and valid(GATES_UP) and not held(LIGHTS, GATE_DELAY))

  - coil: GATES_OK
    about: The gates follow their control.
    when: not (GATES_NOT_DOWN or GATES_NOT_UP or GATE_CONTACTS)

  - coil: GATES_CLOSED
    about: The gates are down for a warning, by contacts that have not been found at fault.
    when: GATES_DOWN and not (NO_WARNING or GATES_RAISE or GATES_UP or GATES_FAILED)

  - coil: DEVICES_OK
    about: Down calls the maintainer, for the gates, a lamp, the bell or the test switch.
    when: GATES_OK and not (GATES_FAILED or LAMP_OUT or LAMP_PROVING_STUCK or BELL_SILENT or TEST_LEFT_ON)

invariants:
  - name: warning-has-lights-and-bell
    holds: XR or not (BELL_OFF or (LAMP_L_OFF and LAMP_R_OFF))
  - name: lights-until-gates-are-upright
    holds: GATES_UP or not (LAMP_L_OFF and LAMP_R_OFF)
  - name: lamps-alternate
    holds: LAMP_L_OFF or LAMP_R_OFF
  - name: lights-lead-the-gates
    holds: not (fell(GATES_RAISE) and valid(GATES_UP)) or held(not (LAMP_L_OFF and LAMP_R_OFF), GATE_DELAY)
  - name: gates-fall-after-the-delay
    holds: not (GATES_RAISE and held(not XR, GATE_DELAY))
  - name: gates-rise-only-with-no-warning
    holds: XR or not rose(GATES_RAISE)
  - name: test-switch-warns
    holds: not TEST or not (BELL_OFF or (LAMP_L_OFF and LAMP_R_OFF) or rose(GATES_RAISE))
  - name: lights-until-exit-gates-are-upright
    holds: EXIT_UP or not (LAMP_L_OFF and LAMP_R_OFF)
  - name: exit-gates-rise-first
    holds: EXIT_UP or not rose(GATES_RAISE)
  - name: welded-contact-puts-no-lights-out
    holds: not (LAMP_L_OFF and LAMP_R_OFF and fell(GATES_DOWN) and previous(GATES_UP) and not previous(GATES_RAISE))

alarms:
  - name: GATES_NOT_DOWN
    about: The gates were let fall and are not horizontal.
    when: held(not GATES_RAISE and not GATES_DOWN, GATE_TIME)
    priority: critical
    help: The road may be open to a train. Caution trains, and have the crossing flagged.
  - name: GATES_NOT_UP
    about: The gates were driven up and are not upright.
    when: held(GATES_RAISE and not GATES_UP, GATE_TIME)
    priority: high
    help: Drivers may go round the gates. Look for an obstruction, and check the motor's supply.
  - name: GATE_CONTACTS
    about: The gates read as upright and horizontal at once.
    when: GATES_UP and GATES_DOWN
    priority: high
    help: Check the gates' position contacts and their wiring.
  - name: GATES_FAILED
    about: One of the three alarms above has been raised. They may end with the train, and this one stays.
    when: valid(GATES_UP) and valid(GATES_DOWN) and (GATES_NOT_DOWN or GATES_NOT_UP or GATE_CONTACTS)
    latch: true
    priority: high
    help: Watch the gates through a whole test before you acknowledge this.
  - name: LAMP_OUT
    about: A lamp stayed dark through its turns to flash.
    when: >-
      held(LIGHTS and valid(LAMP_L_LIT) and not LAMP_L_LIT, PROVING_TIME)
      or held(LIGHTS and valid(LAMP_R_LIT) and not LAMP_R_LIT, PROVING_TIME)
    latch: true
    priority: high
    help: Replace the lamp, and check both with the test switch.
  - name: LAMP_PROVING_STUCK
    about: One lamp reads as lit with the lights out, so its failure would not be seen.
    when: held(not LIGHTS and (LAMP_L_LIT xor LAMP_R_LIT), PROVING_TIME)
    latch: true
    priority: medium
    help: Check the lamp's current sensor, and that its output is not stuck on.
  - name: BELL_SILENT
    about: The bell was not heard during a warning.
    when: held(not BELL_OFF and valid(BELL_HEARD) and not BELL_HEARD, PROVING_TIME)
    latch: true
    priority: medium
    help: Check the bell and its sensor with the test switch.
  - name: TEST_LEFT_ON
    about: The test switch has kept the road closed for longer than a test takes.
    when: held(TEST, TEST_TIME)
    priority: medium
    help: Ask who is on site, and have the test switch put back.
