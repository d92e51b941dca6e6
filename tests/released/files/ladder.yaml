format: 1
about: Every kind of rung, block and function, on inputs that a test can hold still.
tables:
  ZONES: 1..2
  LAMPS: |
    lamp | zones
    A    | 1
    B    | 1 2
inputs:
  Z$ZONES:
  DOOR: {about: A bit of a register}
  LEVEL, FLOW: real
  WAVE: array
  SETPOINT: {type: real, about: Retained by SCADA}
  MODE: {type: int, default: 0}
  RESET: {default: false}
  CALL: {default: false}
outputs: [$(LAMPS.lamp)_LIT, HORN, QUIET, TRAINS, VOLUME, TELEGRAM]
parameters:
  HOLD: {value: 2h, min: 1s, max: 10h, about: Longer than any test}
  GAIN: 2
  REACH: 3000ft
  STRICT: true
  CURVE: curve.csv
requires:
  - {holds: GAIN > 0, error: The gain must be above 0}
  - {holds: REACH > 100, warning: The reach is short}
rungs:
  - for LAMPS:
      - coil: $(lamp)_LIT
        about: Lit while $zones is clear.
        when: all(Z$zones)
  - {coil: HORN, when: CALL or (STRICT and not DOOR), pickup: HOLD, release: 1s}
  - {coil: SEEN, when: SEEN or fell(Z1), retain: true}
  - {register: TRAINS, type: int, value: TRAINS + 1, when: fell(Z1), initial: 40, retain: true}
  - {register: PEAK, value: 'max(PEAK, LEVEL * GAIN)', retain: true}
  - {register: DWELL, type: duration, value: DWELL + 1.5s, when: rose(Z1), retain: true}
  - {register: RATIO, value: LEVEL / FLOW, on_error: -1}
  - {register: TELEGRAM, type: int, value: 'select(B_LIT, 4, 2)'}
  - {register: SUM, value: 'min(abs(-LEVEL), 9) + mod(round(FLOW), 3) + SETPOINT + MODE'}
  - {block: TANK, type: LOOKUP, with: {X: LEVEL, TABLE: CURVE}}
  - {register: VOLUME, value: TANK.Y}
  - {block: VOTE, type: MEDIAN, with: {IN: LEVEL, CHANNEL: 0, STORE: Z1, TOLERANCE: 0.1}}
  - {block: HUM, type: TONE, with: {SAMPLES: WAVE, SAMPLE_RATE: 1kHz, FREQUENCY: 250Hz}}
  - {coil: QUIET, when: HUM.AMPLITUDE > 1 and HUM.AMPLITUDE < 50}
  - {block: LATCH, type: latch.yaml, with: {SET: not Z2, CLEAR: RESET}, retain: true}
  - {block: COUNT, type: CTU, with: {CU: fell(Z1), R: RESET, PV: 2}, retain: true}
invariants:
  - {name: b-needs-a, about: B covers all of A., holds: A_LIT or not B_LIT}
alarms:
  - {name: HIGH, when: valid(LEVEL) and LEVEL > 3, latch: true, about: The level is high}
