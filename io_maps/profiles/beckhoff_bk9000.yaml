format: 1
about: >-
  Beckhoff BK9000 and BK9050 couplers. Not tried on real hardware. That outputs go off when the watchdog
  trips is documented only for related couplers.
outputs:
  - {coil: 0, count: 4096}
  - {holding_register: 0x0800, count: 256}
watchdog:                       # it starts at the first write of an output
  default: 1s
  step: 1ms
  tripped: 4
  check:
    - {holding_register: 0x1120, expect: time}
    - {holding_register: 0x1122, expect: 0}
  reset:
    - {holding_register: 0x1121, write: 0xBECF}
    - {holding_register: 0x1121, write: 0xAFFE}
  arm:
    - {holding_register: 0x1120, write: time}
    - {holding_register: 0x1122, write: 0, about: Only writes feed it}
