format: 1
about: >-
  Lights, bell and gates behind a crossing relay. Every output is restrictive when it is down, so with the
  controller dead both lamps burn, the bell rings and the gates fall.

inputs:
  XR: {about: The crossing relay. Down means warn}
  GATES_UP: {about: Every gate is upright}
  GATES_DOWN: {about: Every gate is horizontal}

outputs: [LAMP_L_OFF, LAMP_R_OFF, BELL_OFF, GATES_RAISE, GATES_OK]

parameters:
  GATE_DELAY: {value: 4s, min: 3.4s, max: 30s, about: How long the lights flash before the gates start down}
  FLASH: {value: 0.6s, min: 0.52s, max: 0.77s, about: How long each lamp is lit. 0.6s is 50 flashes a minute}
  GATE_TIME: {value: 20s, min: 5s, max: 60s, about: The longest that the gates may take to travel}

rungs:
  - coil: LIGHTS
    about: The lights work from the start of the warning until the gates are upright again.
    when: not (XR and GATES_UP and not GATES_DOWN)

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
    when: XR

  - coil: GATES_RAISE
    about: >-
      Down lets the gates fall. The delay counts from the lights, so rising gates turn back at once. A lost
      link has let them fall already, and its return must not lift them.
    when: XR or (GATES_RAISE and valid(GATES_UP) and not held(LIGHTS, GATE_DELAY))

  - coil: GATES_OK
    about: The gates follow their control.
    when: not (GATES_NOT_DOWN or GATES_NOT_UP or GATE_CONTACTS)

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

alarms:
  - name: GATES_NOT_DOWN
    about: The gates were let fall and are not horizontal.
    when: held(not GATES_RAISE and not GATES_DOWN, GATE_TIME)
  - name: GATES_NOT_UP
    about: The gates were driven up and are not upright.
    when: held(GATES_RAISE and not GATES_UP, GATE_TIME)
  - name: GATE_CONTACTS
    about: The gates read as upright and horizontal at once.
    when: GATES_UP and GATES_DOWN
