format: 1
devices:
  hut: {host: 127.0.0.1, profile: 'wayside:no_such_profile'}
  other: {unit: 2}
inputs:
  A: {device: nowhere, coil: 0}
  B: {device: hut}
outputs:
  LAMP: {device: hut, coil: 0}
  STICK: {device: hut, coil: 0}
  TIMES: {device: hut, holding_register: 0, words: low-first}
scada:
  listen: 192.0.2.1:5502
  points:
    A: {coil: 0, writable: pulse}
