format: 1
about: A module with a watchdog in tenths of a second.
single_writes: false
outputs:
  - {coil: 0, count: 16, read_back: 256}
  - {holding_register: 0, count: 64}
read_blocks:
  - {discrete_input: 0, count: 16}
watchdog:
  default: 1s
  step: 100ms
  tripped: 4
  check: [{holding_register: 60, expect: time, about: Its time is set}]
  reset: [{holding_register: 61, write: 1}]
  arm: [{holding_register: 60, write: time}]
  feed: [{holding_register: 100, write: count}]
