format: 1
about: Designed from the track plan, with devices on loopback. Every output is restrictive at 0.
scan: 100ms
layout: ../sim_plant/layouts/station.yaml
devices:
  hut: {host: 127.0.0.1, port: 5022, timeout: 300ms, watchdog: 1s, group: field}
  link_main: {driver: link, own_name: next, partner_name: main, key: {env: MAIN_NEXT_KEY},
    listen: 127.0.0.1:5602, partner: 127.0.0.1:5601, poll: 500ms, stale: 3s}
inputs:
  NT: {device: hut, discrete_input: 0}
  ET: {device: hut, discrete_input: 1}
  FAR_BT: {device: link_main, channel: BT}
  FAR_BLOCK_S8_ACCEPTED: {device: link_main, channel: BLOCK_S8_ACCEPTED}
  FAR_BLOCK_S8_REFUSED: {device: link_main, channel: BLOCK_S8_REFUSED}
  FAR_BLOCK_S8_IDLE: {device: link_main, channel: BLOCK_S8_IDLE}
  FAR_BLOCK_S8_CLEAR: {device: link_main, channel: BLOCK_S8_CLEAR}
  FAR_BLOCK_E_OFFER: {device: link_main, channel: BLOCK_E_OFFER}
  FAR_BLOCK_E_WITHDRAWN: {device: link_main, channel: BLOCK_E_WITHDRAWN}
outputs:
  BLOCK_S8_OFFER.OFFER: {device: link_main, channel: BLOCK_S8_OFFER}
  BLOCK_S8_OFFER.WITHDRAWN: {device: link_main, channel: BLOCK_S8_WITHDRAWN}
  BLOCK_E_ACCEPTANCE.ACCEPTED: {device: link_main, channel: BLOCK_E_ACCEPTED}
  BLOCK_E_ACCEPTANCE.REFUSED: {device: link_main, channel: BLOCK_E_REFUSED}
  BLOCK_E_ACCEPTANCE.IDLE: {device: link_main, channel: BLOCK_E_IDLE}
  BLOCK_E_ACCEPTANCE.CLEAR: {device: link_main, channel: BLOCK_E_CLEAR}
  N1_GO: {device: hut, coil: 0}
  N3_GO: {device: hut, coil: 1}
  HEALTH_OK: {device: hut, coil: 2}
  NT_TOLD: {device: link_main, channel: NT}
scada:
  listen: 127.0.0.1:5503
  points:
    ZONES_EMPTY: {coil: 0, writable: pulse}
    NT: {discrete_input: 0}
    NT_PROVED: {discrete_input: 1}
    NT_SEQUENCE.HELD: {discrete_input: 2}
    NT_LOCKED: {discrete_input: 3}
    ET: {discrete_input: 4}
    ET_PROVED: {discrete_input: 5}
    ET_SEQUENCE.HELD: {discrete_input: 6}
    ET_LOCKED: {discrete_input: 7}
    ET_ARRIVED: {discrete_input: 8}
    ET_BERTHED: {discrete_input: 9}
    ET_STOOD: {discrete_input: 10}
    BLOCK_S8_OFFER.OFFER: {discrete_input: 11}
    BLOCK_S8_OFFER.LINE_CLEAR: {discrete_input: 12}
    BLOCK_E_ACCEPTANCE.ASKED: {discrete_input: 13}
    N1_S8_REQ: {coil: 1, writable: retain}
    N1_BLOCK: {coil: 2, writable: retain}
    NT_BLOCK: {coil: 3, writable: retain}
    N1_S8_EMERGENCY: {coil: 4, writable: hold}
    N1_S8.SET: {discrete_input: 14}
    N1_S8.LOCKED: {discrete_input: 15}
    N1_S8.PROCEED: {discrete_input: 16}
    N1_S8.RELEASING: {discrete_input: 17}
    N1_S8.REFUSED: {discrete_input: 18}
    N1_S8.REFUSED_LOCKED: {discrete_input: 19}
    N1_S8.REFUSED_OCCUPIED: {discrete_input: 20}
    N1_S8.REFUSED_SWITCH: {discrete_input: 21}
    N1_S8.REFUSED_BLOCKED: {discrete_input: 22}
    N1_S8.REFUSED_LINE: {discrete_input: 23}
    N3_N1_REQ: {coil: 5, writable: retain}
    N3_BLOCK: {coil: 6, writable: retain}
    ET_BLOCK: {coil: 7, writable: retain}
    N3_N1_EMERGENCY: {coil: 8, writable: hold}
    N3_N1_OVERLAP: {discrete_input: 24}
    N3_N1.SET: {discrete_input: 25}
    N3_N1.LOCKED: {discrete_input: 26}
    N3_N1.PROCEED: {discrete_input: 27}
    N3_N1.RELEASING: {discrete_input: 28}
    N3_N1.REFUSED: {discrete_input: 29}
    N3_N1.REFUSED_LOCKED: {discrete_input: 30}
    N3_N1.REFUSED_OCCUPIED: {discrete_input: 31}
    N3_N1.REFUSED_SWITCH: {discrete_input: 32}
    N3_N1.REFUSED_BLOCKED: {discrete_input: 33}
    BLOCK_E_EMERGENCY: {coil: 9, writable: hold}
    BLOCK_E.SET: {discrete_input: 34}
    BLOCK_E.LOCKED: {discrete_input: 35}
    BLOCK_E.PROCEED: {discrete_input: 36}
    BLOCK_E.RELEASING: {discrete_input: 37}
    BLOCK_E.REFUSED: {discrete_input: 38}
    BLOCK_E.REFUSED_LOCKED: {discrete_input: 39}
    BLOCK_E.REFUSED_OCCUPIED: {discrete_input: 40}
    BLOCK_E.REFUSED_SWITCH: {discrete_input: 41}
    BLOCK_E.REFUSED_BLOCKED: {discrete_input: 42}
    N1_GO: {discrete_input: 43}
    N1_LOCK.LOCKED: {discrete_input: 44}
    N1_LOCK.TIMING: {discrete_input: 45}
    N3_GO: {discrete_input: 46}
    N3_LOCK.LOCKED: {discrete_input: 47}
    N3_LOCK.TIMING: {discrete_input: 48}
    HEALTH_OK: {discrete_input: 49}
    SYS.ACKNOWLEDGE: {coil: 10, writable: pulse}
