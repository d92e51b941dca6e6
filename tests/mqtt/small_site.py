"""A site that reports to a broker, and the request for a rebirth as literal bytes."""

LADDER = """format: 1
inputs: {INPUT_A: bool}
outputs: [LAMP_OFF, COUNTED, FRACTION]
rungs:
  - {coil: EDGE_SEEN, when: rose(INPUT_A)}
  - {coil: LAMP_OFF, when: INPUT_A}
  - {register: COUNTED, type: int, value: COUNTED - 1, when: EDGE_SEEN}
  - {register: FRACTION, value: COUNTED / 4}
"""
MAP = """format: 1
watchdog: 20s
devices: {{d: {{host: 127.0.0.1, port: {port}, timeout: 5s, watchdog: 30s}}}}
inputs: {{INPUT_A: {{device: d, discrete_input: 0}}}}
outputs: {{LAMP_OFF: {{device: d, coil: 0}}}}
forces: {{longest: 1h}}
mqtt: {{host: 127.0.0.1, node: hut 7, signals: edge_seen, every: {every}, {more}}}
"""
REBIRTH = b"\x12\x1a\x0a\x14Node Control/Rebirth\x20\x0b\x70\x01"
