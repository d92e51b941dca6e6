format: 1
inputs: {N: int}
outputs: [SHARE]
rungs:
  - {register: SHARE, value: 1 / N}
