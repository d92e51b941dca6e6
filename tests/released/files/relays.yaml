format: 1
about: Logic that can be exported and proven. The second claim is false.
inputs: [A, B]
outputs: [LAMP, STICK, TIMES]
parameters: {HOLD: 2s}
rungs:
  - {coil: LAMP, when: A, release: HOLD}
  - {coil: STICK, when: (A or STICK) and not B, retain: true}
  - {register: TIMES, type: int, value: 'min(TIMES + 1, 9)', when: rose(A)}
invariants:
  - {name: lit-when-asked, holds: LAMP or not A}
  - {name: dark-otherwise, holds: A or not LAMP}
