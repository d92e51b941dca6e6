format: 1
about: >-
  Exit gates, which close the far side of the road so that nobody drives round the entrance gates. They are
  driven down and rise by themselves, so a dead controller traps no vehicle.

inputs:
  GATES_CLOSED: {about: From warning_devices. The entrance gates are down for a warning}
  ROAD_CLEAR: {about: The vehicle loop. Up while nothing stands between the gates}
  EXIT_UP: {about: Every exit gate is upright}
  EXIT_DOWN: {about: Every exit gate is horizontal}

outputs: [EXIT_LOWER, EXIT_OK]

parameters:
  EXIT_DELAY: {value: 1s, min: 0.5s, max: 30s, about: How long the crossing must be closed and empty before they fall}
  GATE_TIME: {value: 20s, min: 5s, max: 60s, about: The longest that they may take to travel}

rungs:
  - coil: EXIT_LOWER
    about: Up drives the exit gates down. A vehicle lifts them again at once.
    when: GATES_CLOSED and ROAD_CLEAR
    pickup: EXIT_DELAY

  - coil: EXIT_OK
    about: Down calls the maintainer.
    when: not (EXIT_FAILED or ROAD_BLOCKED)

invariants:
  - name: exit-gates-follow-the-entrance-gates
    holds: not EXIT_LOWER or held(GATES_CLOSED, EXIT_DELAY)
  - name: exit-gates-trap-no-vehicle
    holds: ROAD_CLEAR or not EXIT_LOWER

alarms:
  - name: EXIT_FAILED
    about: The exit gates did not follow their control, or read as upright and horizontal at once.
    when: >-
      held(EXIT_LOWER and not EXIT_DOWN, GATE_TIME)
      or held(valid(EXIT_UP) and not EXIT_LOWER and not EXIT_UP, GATE_TIME) or (EXIT_UP and EXIT_DOWN)
    latch: true
  - name: ROAD_BLOCKED
    about: A vehicle stands between the gates in a warning, or the loop has failed.
    when: held(GATES_CLOSED and not ROAD_CLEAR, GATE_TIME)
    latch: true
