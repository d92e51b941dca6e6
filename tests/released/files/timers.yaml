format: 1
about: The standard blocks and the functions of time.
inputs: [A, B]
outputs: [SLOW, LONG, EDGE, FIRST, ONE, SPENT, ON.Q, ON.ET, OFF.Q, PULSE.Q, TOTAL.ET, FLASH.Q, UP.CV, DOWN.CV, RISE.Q, FALL.Q, SET.Q1, RESET.Q1, TURN.STEP]
rungs:
  - {coil: SLOW, when: A, pickup: 1s, release: 2s}
  - {coil: LONG, when: 'held(A, 2s) and valid(B)'}
  - {coil: EDGE, when: A xor previous(A)}
  - {coil: FIRST, when: first_scan()}
  - {coil: ONE, when: 'any(A, B) and at_most_one(A, B)'}
  - {register: SPENT, type: duration, value: SPENT + dt(), when: A, retain: true}
  - {block: ON, type: TON, with: {IN: A, PT: 1s}}
  - {block: OFF, type: TOF, with: {IN: A, PT: 1s}}
  - {block: PULSE, type: TP, with: {IN: A, PT: 1s}}
  - {block: TOTAL, type: TONR, with: {IN: A, PT: 3s, R: B}}
  - {block: FLASH, type: FLASHER, with: {IN: A, PT: 500ms, PT_OFF: 1s}}
  - {block: UP, type: CTU, with: {CU: A, R: B, PV: 2}}
  - {block: DOWN, type: CTD, with: {CD: A, LD: B, PV: 2}}
  - {block: RISE, type: R_TRIG, with: {CLK: A}}
  - {block: FALL, type: F_TRIG, with: {CLK: A}}
  - {block: SET, type: SR, with: {S1: A, R: B}}
  - {block: RESET, type: RS, with: {S: A, R1: B}}
  - {block: TURN, type: SEQUENCER, with: {NEXT: rose(A), STEPS: 3, R: B}}
