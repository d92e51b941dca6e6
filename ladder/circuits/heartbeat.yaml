format: 1
about: >-
  Watches another controller's SYS.HEARTBEAT. A partner whose scan has stopped may still answer with its last
  values, so what it says counts only while the beat goes on.

inputs:
  BEAT: {about: The partner's heartbeat. Read it in the same request as its other signals}

outputs: [ALIVE]

parameters:
  TIMEOUT: {value: 1s, min: 100ms, max: 25s, about: The longest time between two changes of the beat}

rungs:
  - {coil: CHANGES, when: rose(BEAT) or fell(BEAT), about: "For one scan, the beat has changed"}

  - coil: ALIVE
    about: The beat has changed twice in good time. One change may be a partner falling into its fault state.
    when: valid(BEAT) and not held(not CHANGES, TIMEOUT) and (ALIVE or (HEARD and CHANGES))

  - coil: HEARD
    about: It has changed once.
    when: valid(BEAT) and not held(not CHANGES, TIMEOUT) and (HEARD or CHANGES)

invariants:
  - name: lost-link-is-not-alive
    holds: valid(BEAT) or not ALIVE
  - name: frozen-partner-is-not-alive
    holds: not (ALIVE and held(not (rose(BEAT) or fell(BEAT)), TIMEOUT))

alarms:
  - name: PARTNER_LOST
    about: The other controller is dead, frozen or out of reach.
    when: held(not ALIVE, 3 * TIMEOUT)
