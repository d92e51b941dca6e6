format: 1
inputs: [SET, CLEAR]
outputs: [Q]
rungs:
  - {coil: Q, when: SET or (Q and not CLEAR)}
