format: 1
colour: red
inputs: {A: bool, N: int, T: nothing}
outputs: [X, MISSING]
parameters:
  HOLD: {value: 1s, min: 5s}
rungs:
  - {coil: X, when: A and NOWHERE}
  - {coil: X, when: A}
  - {coil: Y, when: N}
  - {coil: Z, when: A and (, pickup: 5}
  - {block: B, type: NO_SUCH_BLOCK}
  - {block: C, type: TON, with: {IN: A}}
  - {coil: and, when: A}
