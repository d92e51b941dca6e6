format: 1
about: Two pumps empty a wet well. They take turns at duty, and the other stands by.
inputs:
  LEVEL: {type: real, about: Metres of water from the 4-20 mA transmitter}
  FLOAT_DRY: {about: The high float switch is out of the water. A broken wire reads as high water}
  LOW_WATER: {default: false, about: The low float is out of the water}
  P1_READY:
  P1_RUNNING:
  P2_READY:
  P2_RUNNING:
  RESET: {default: false, about: Clears a pump's failure}
outputs: [P1_RUN, P2_RUN, STATION_OK, SPEED]
parameters:
  START_LEVEL: {value: 2m, min: 1m, max: 3.5m, settable: true, about: The duty pump starts here}
  HOLD_LEVEL: {value: false, settable: true, about: The pump's speed holds the start level}
  USE_TARIFF: {value: false, settable: true, about: The well is drawn down while power is cheap}
  STOP_LEVEL: {value: 0.5m, min: 0m, max: 5m, about: Both pumps stop here}
  LEAST_BAND: {value: 0.3m, min: 0.05m, max: 5m, about: No setpoint brings the start nearer the stop than this}
  ASSIST_MARGIN: {value: 0.5m, min: 0m, max: 5m, about: The standby joins in this far above the start}
  HIGH_LEVEL: {value: 4m, min: 0m, max: 5m, about: The level that raises an alarm}
  STAGGER: {value: 10s, min: 0s, max: 10min, about: The standby joins in no sooner than this after the duty}
  FLOAT_RUN: {value: 2min, min: 1s, max: 1h, about: How long pumping goes on after the float is dry}
  MIN_SPEED: {value: 30.0, min: 1, max: 99, about: "The least speed at which a pump may run, in per cent"}
  LEVEL_GAIN: {value: 300.0, min: 1, max: 2000, about: Per cent of speed for each metre above the held level}
  LEVEL_TI: {value: 100s, min: 1s, max: 2h, about: The integral time of the level's controller}
  LEVEL_RATE: {value: 0.002m/s, min: 0.0001m/s, max: 1m/s, about: How fast the held level moves to a new start level}
  NIGHT_FROM: {value: 22h, min: 0s, max: 24h, settable: true, about: The time of day at which the night tariff begins}
  NIGHT_UNTIL: {value: 6h, min: 0s, max: 24h, settable: true, about: The time of day at which it ends}
  NIGHT_LEVEL: {value: 1m, min: 0m, max: 5m, settable: true, about: The start level at night}
requires:
  - holds: STOP_LEVEL + LEAST_BAND < HIGH_LEVEL
    error: The pumps must be able to start below the high level.
rungs:
  - block: NIGHT
    about: The hours of the night tariff. With no clock, it is day.
    type: wayside:schedule
    with: {FROM: NIGHT_FROM, UNTIL: NIGHT_UNTIL}
  - register: DAY_START
    about: The start level by day.
    value: max(START_LEVEL, STOP_LEVEL + LEAST_BAND)
  - register: START_AT
    about: The level at which the duty pump starts. It is lower at night, to make room for the day's water.
    value: select(USE_TARIFF and NIGHT.ON, min(DAY_START, max(NIGHT_LEVEL, STOP_LEVEL + LEAST_BAND)), DAY_START)
  - coil: LEVEL_CALL
    about: From the start level down to the stop level.
    when: valid(LEVEL) and LEVEL > STOP_LEVEL and (LEVEL >= START_AT or LEVEL_CALL)
  - coil: FLOAT_CALL
    about: The float backs up a transmitter that has failed or reads low. A lost link is no high water.
    when: valid(FLOAT_DRY) and not FLOAT_DRY
    pickup: 2s
    release: FLOAT_RUN
  - coil: CALL
    about: One pump is wanted. The low float overrules a transmitter or a high float that would run it dry.
    when: (LEVEL_CALL or FLOAT_CALL) and not LOW_WATER
  - coil: ASSIST
    about: One is not enough, so both run until the well is empty.
    when: held(CALL, STAGGER) and (ASSIST or FLOAT_CALL or LEVEL >= DAY_START + ASSIST_MARGIN)
  - coil: P2_DUTY
    about: The duty passes to the other pump each time that the well has been emptied.
    when: P2_DUTY xor (fell(CALL) and valid(FLOAT_DRY))
    retain: true
  - block: P1
    type: circuits/pump.yaml
    with:
      CALL: CALL and (not P2_DUTY or ASSIST or not P2.AVAILABLE)
      READY: P1_READY
      RUNNING: P1_RUNNING
      RESET: RESET
  - block: P2
    type: circuits/pump.yaml
    with:
      CALL: CALL and (P2_DUTY or ASSIST or not P1.AVAILABLE)
      READY: P2_READY
      RUNNING: P2_RUNNING
      RESET: RESET
  - {coil: P1_RUN, when: P1.RUN, about: Pump 1's contactor}
  - {coil: P2_RUN, when: P2.RUN, about: Pump 2's contactor}
  - coil: VARIABLE
    about: One pump is enough and the level is trusted, so it need not run at full speed.
    when: HOLD_LEVEL and not ASSIST and not FLOAT_CALL
  - coil: HOLDING
    about: A pump runs, and its speed holds the level.
    when: VARIABLE and (P1_RUN or P2_RUN)
  - block: TARGET
    about: The level to hold. It moves gently, from where the water stands to the start level.
    type: wayside:ramp
    with: {IN: START_AT, RISE: LEVEL_RATE, FALL: LEVEL_RATE, LOAD: not previous(HOLDING), PRESET: LEVEL, PERIOD: 1s}
  - block: HOLD
    about: Holds that level. Each run begins at the least speed.
    type: wayside:pid
    with:
      PV: LEVEL
      SETPOINT: TARGET.OUT
      GAIN: LEVEL_GAIN
      TI: LEVEL_TI
      AUTO: HOLDING
      MANUAL: select(VARIABLE, MIN_SPEED, 100)
      DIRECT: true
      LOW: MIN_SPEED
  - register: SPEED
    about: The speed of both pumps' drives, in per cent.
    value: select(P1_RUN or P2_RUN, HOLD.OUT, 0)
  - coil: HIGH
    about: The water is high, by either measure.
    when: FLOAT_CALL or held(valid(LEVEL) and LEVEL >= HIGH_LEVEL, 5s)
  - coil: STATION_OK
    about: Drops to call someone out.
    when: valid(LEVEL) and not HIGH and not LOW_WATER and P1.AVAILABLE and P2.AVAILABLE
invariants:
  - name: never-pumps-an-empty-well
    about: Only the float can run a pump at or below the stop level, or with no level known.
    holds: not (P1_RUN or P2_RUN) or FLOAT_CALL or (valid(LEVEL) and LEVEL > STOP_LEVEL)
  - name: no-pump-runs-unless-ready
    holds: (not P1_RUN or P1_READY) and (not P2_RUN or P2_READY)
  - name: no-pump-runs-at-low-water
    holds: not (LOW_WATER and (P1_RUN or P2_RUN))
  - name: a-running-pump-keeps-to-its-speeds
    holds: not (P1_RUN or P2_RUN) or (SPEED >= MIN_SPEED and SPEED <= 100)
  - name: the-float-gets-full-speed
    holds: not (FLOAT_CALL and (P1_RUN or P2_RUN)) or SPEED == 100
alarms:
  - name: WELL_DRY
    about: The water has been down to the low float
    when: held(LOW_WATER, 1s)
    latch: true
    priority: high
    help: Look for a failed level transmitter, or a pump that does not stop.
  - name: BOTH_NEEDED
    about: One pump is not enough. Unless there is a storm, it may be blocked
    when: ASSIST
    priority: low
    help: In dry weather, look for a blocked pump or a leaking check valve.
  - name: HIGH_WATER
    about: The well is close to overflowing
    when: HIGH
    latch: true
    priority: critical
    help: Go to the station. Run the pumps by hand, and call a tanker if the level still rises.
  - name: LEVEL_LOST
    about: The level cannot be read. Only the float starts the pumps
    when: held(not valid(LEVEL), 2s)
    priority: high
    help: Check the transmitter and its loop, and try the high float by hand.
reachable:
  - name: P1-pumps-on-duty
    when: P1_RUN and P2.AVAILABLE and not (P2_DUTY or ASSIST)
  - name: P2-takes-its-turn
    when: P2_RUN and P1.AVAILABLE and P2_DUTY and not ASSIST
  - name: P2-takes-over-from-a-failed-P1
    when: P2_RUN and P1.FAILED and not (P2_DUTY or ASSIST)
  - name: P1-takes-over-from-a-failed-P2
    when: P1_RUN and P2.FAILED and P2_DUTY and not ASSIST
  - name: the-standby-joins-in
    when: P1_RUN and P2_RUN
  - name: the-float-starts-a-pump-with-no-level-known
    when: (rose(P1_RUN) or rose(P2_RUN)) and not valid(LEVEL)
  - name: the-level-is-held
    when: HOLD.ACTIVE and SPEED < 100
  - name: pumping-stops-at-the-stop-level
    when: (fell(P1_RUN) or fell(P2_RUN)) and LEVEL <= STOP_LEVEL and STATION_OK
