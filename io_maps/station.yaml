format: 1
about: Designed from the track plan, with devices on loopback. Every output is restrictive at 0.
scan: 100ms
layout: ../sim_plant/layouts/station.yaml
devices:
  hut: {host: 127.0.0.1, port: 5020, timeout: 300ms, watchdog: 1s, group: field}
  machines: {host: 127.0.0.1, port: 5021, timeout: 300ms, watchdog: 1s, group: field}
  link_next: {driver: link, own_name: main, partner_name: next, key: {env: MAIN_NEXT_KEY},
    listen: 127.0.0.1:5601, partner: 127.0.0.1:5602, poll: 500ms, stale: 3s}
inputs:
  WT: {device: hut, discrete_input: 0}
  1T: {device: hut, discrete_input: 1}
  MT: {device: hut, discrete_input: 2}
  3T: {device: hut, discrete_input: 3}
  LT: {device: hut, discrete_input: 4}
  ST: {device: hut, discrete_input: 5}
  2T: {device: hut, discrete_input: 6}
  XT: {device: hut, discrete_input: 7}
  8T: {device: hut, discrete_input: 8}
  BT: {device: hut, discrete_input: 9}
  FAR_NT: {device: link_next, channel: NT}
  BT_DISTURBED: {device: hut, discrete_input: 10}
  GF_LOCKED: {device: machines, discrete_input: 0}
  P1_N: {device: machines, discrete_input: 1}
  P1_X: {device: machines, discrete_input: 2}
  P2_N: {device: machines, discrete_input: 3}
  P2_X: {device: machines, discrete_input: 4}
  P3_N: {device: machines, discrete_input: 5}
  P3_X: {device: machines, discrete_input: 6}
  TRAP_N: {device: machines, discrete_input: 7}
  TRAP_X: {device: machines, discrete_input: 8}
  LAMP_L_LIT: {device: hut, discrete_input: 11}
  LAMP_R_LIT: {device: hut, discrete_input: 12}
  BELL_HEARD: {device: hut, discrete_input: 13}
  GATES_UP: {device: hut, discrete_input: 14}
  GATES_DOWN: {device: hut, discrete_input: 15}
  FAR_BLOCK_E_ACCEPTED: {device: link_next, channel: BLOCK_E_ACCEPTED}
  FAR_BLOCK_E_REFUSED: {device: link_next, channel: BLOCK_E_REFUSED}
  FAR_BLOCK_E_IDLE: {device: link_next, channel: BLOCK_E_IDLE}
  FAR_BLOCK_E_CLEAR: {device: link_next, channel: BLOCK_E_CLEAR}
  FAR_BLOCK_S8_OFFER: {device: link_next, channel: BLOCK_S8_OFFER}
  FAR_BLOCK_S8_WITHDRAWN: {device: link_next, channel: BLOCK_S8_WITHDRAWN}
  S1_LIT: {device: hut, discrete_input: 16}
  S3_LIT: {device: hut, discrete_input: 17}
  S4_LIT: {device: hut, discrete_input: 18}
  S8_LIT: {device: hut, discrete_input: 19}
  S6_LIT: {device: hut, discrete_input: 20}
  S7_LIT: {device: hut, discrete_input: 21}
outputs:
  BT_RESET: {device: hut, coil: 0}
  GF_RELEASE: {device: machines, coil: 0}
  P1.ALIGN_N: {device: machines, coil: 1}
  P1.ALIGN_X: {device: machines, coil: 2}
  P2.ALIGN_N: {device: machines, coil: 3}
  P2.ALIGN_X: {device: machines, coil: 4}
  LAMP_L_OFF: {device: hut, coil: 1}
  LAMP_R_OFF: {device: hut, coil: 2}
  BELL_OFF: {device: hut, coil: 3}
  GATES_RAISE: {device: hut, coil: 4}
  BLOCK_E_OFFER.OFFER: {device: link_next, channel: BLOCK_E_OFFER}
  BLOCK_E_OFFER.WITHDRAWN: {device: link_next, channel: BLOCK_E_WITHDRAWN}
  BLOCK_S8_ACCEPTANCE.ACCEPTED: {device: link_next, channel: BLOCK_S8_ACCEPTED}
  BLOCK_S8_ACCEPTANCE.REFUSED: {device: link_next, channel: BLOCK_S8_REFUSED}
  BLOCK_S8_ACCEPTANCE.IDLE: {device: link_next, channel: BLOCK_S8_IDLE}
  BLOCK_S8_ACCEPTANCE.CLEAR: {device: link_next, channel: BLOCK_S8_CLEAR}
  S1_GO: {device: hut, coil: 5}
  S1_CALL: {device: hut, coil: 6}
  S3_GO: {device: hut, coil: 7}
  S4_GO: {device: hut, coil: 8}
  S8_GO: {device: hut, coil: 9}
  S8_CALL: {device: hut, coil: 10}
  S6_GO: {device: hut, coil: 11}
  S7_GO: {device: hut, coil: 12}
  S1_CLEAR: {device: hut, coil: 13}
  S8_CLEAR: {device: hut, coil: 14}
  D1_CLEAR: {device: hut, coil: 15}
  D8_CLEAR: {device: hut, coil: 16}
  HEALTH_OK: {device: hut, coil: 17}
  BT_TOLD: {device: link_next, channel: BT}
scada:
  listen: 127.0.0.1:5502
  points:
    ZONES_EMPTY: {coil: 0, writable: pulse}
    WT: {discrete_input: 0}
    WT_PROVED: {discrete_input: 1}
    WT_SEQUENCE.HELD: {discrete_input: 2}
    WT_LOCKED: {discrete_input: 3}
    1T: {discrete_input: 4}
    1T_PROVED: {discrete_input: 5}
    1T_SEQUENCE.HELD: {discrete_input: 6}
    1T_LOCKED: {discrete_input: 7}
    MT: {discrete_input: 8}
    MT_PROVED: {discrete_input: 9}
    MT_SEQUENCE.HELD: {discrete_input: 10}
    MT_LOCKED: {discrete_input: 11}
    MT_ARRIVED: {discrete_input: 12}
    MT_BERTHED: {discrete_input: 13}
    MT_STOOD: {discrete_input: 14}
    3T: {discrete_input: 15}
    3T_PROVED: {discrete_input: 16}
    3T_SEQUENCE.HELD: {discrete_input: 17}
    3T_LOCKED: {discrete_input: 18}
    3T_ARRIVED: {discrete_input: 19}
    3T_BERTHED: {discrete_input: 20}
    3T_STOOD: {discrete_input: 21}
    LT: {discrete_input: 22}
    LT_PROVED: {discrete_input: 23}
    LT_SEQUENCE.HELD: {discrete_input: 24}
    LT_LOCKED: {discrete_input: 25}
    LT_ARRIVED: {discrete_input: 26}
    LT_BERTHED: {discrete_input: 27}
    LT_STOOD: {discrete_input: 28}
    ST: {discrete_input: 29}
    ST_PROVED: {discrete_input: 30}
    ST_SEQUENCE.HELD: {discrete_input: 31}
    2T: {discrete_input: 32}
    2T_PROVED: {discrete_input: 33}
    2T_SEQUENCE.HELD: {discrete_input: 34}
    2T_LOCKED: {discrete_input: 35}
    XT: {discrete_input: 36}
    XT_PROVED: {discrete_input: 37}
    XT_SEQUENCE.HELD: {discrete_input: 38}
    XT_LOCKED: {discrete_input: 39}
    8T: {discrete_input: 40}
    8T_PROVED: {discrete_input: 41}
    8T_SEQUENCE.HELD: {discrete_input: 42}
    8T_LOCKED: {discrete_input: 43}
    BT_RESET_REQ: {coil: 1, writable: pulse}
    BT_DISTURBED: {discrete_input: 44}
    BT_COUNTER.UNSWEPT: {discrete_input: 45}
    BT: {discrete_input: 46}
    BT_PROVED: {discrete_input: 47}
    BT_SEQUENCE.HELD: {discrete_input: 48}
    BT_LOCKED: {discrete_input: 49}
    BT_ARRIVED: {discrete_input: 50}
    BT_BERTHED: {discrete_input: 51}
    BT_STOOD: {discrete_input: 52}
    GF_REQ: {coil: 2, writable: retain}
    GF_RELEASE: {discrete_input: 53}
    GF_FRAME.NORMAL: {discrete_input: 54}
    GF_FRAME.REFUSED: {discrete_input: 55}
    P1_KEY_N: {coil: 3, writable: retain}
    P1_KEY_X: {coil: 4, writable: retain}
    RESET: {coil: 5, writable: pulse}
    P1.LIES_N: {discrete_input: 56}
    P1.LIES_X: {discrete_input: 57}
    P1.FAULT: {discrete_input: 58}
    P1_LOCK.LOCKED: {discrete_input: 59}
    P2_KEY_N: {coil: 6, writable: retain}
    P2_KEY_X: {coil: 7, writable: retain}
    P2.LIES_N: {discrete_input: 60}
    P2.LIES_X: {discrete_input: 61}
    P2.FAULT: {discrete_input: 62}
    P2_LOCK.LOCKED: {discrete_input: 63}
    P3.AT_N: {discrete_input: 64}
    P3.AT_X: {discrete_input: 65}
    TRAP.AT_N: {discrete_input: 66}
    TRAP.AT_X: {discrete_input: 67}
    ROAD_XR: {discrete_input: 68}
    ROAD_CLOSED: {discrete_input: 69}
    BLOCK_OUTWARD: {discrete_input: 70}
    BLOCK_INWARD: {discrete_input: 71}
    BLOCK_E_OFFER.OFFER: {discrete_input: 72}
    BLOCK_E_OFFER.LINE_CLEAR: {discrete_input: 73}
    BLOCK_S8_ACCEPTANCE.ASKED: {discrete_input: 74}
    S1_LIT: {discrete_input: 75}
    S3_LIT: {discrete_input: 76}
    S4_LIT: {discrete_input: 77}
    S8_LIT: {discrete_input: 78}
    S6_LIT: {discrete_input: 79}
    S7_LIT: {discrete_input: 80}
    S1_WAITED: {discrete_input: 81}
    S8_WAITED: {discrete_input: 82}
    S1_S3_REQ: {coil: 8, writable: retain}
    S1_BLOCK: {coil: 9, writable: retain}
    1T_BLOCK: {coil: 10, writable: retain}
    MT_BLOCK: {coil: 11, writable: retain}
    S1_S3_EMERGENCY: {coil: 12, writable: hold}
    S1_S3_OVERLAP: {discrete_input: 83}
    S1_S3.SET: {discrete_input: 84}
    S1_S3.LOCKED: {discrete_input: 85}
    S1_S3.PROCEED: {discrete_input: 86}
    S1_S3.RELEASING: {discrete_input: 87}
    S1_S3.REFUSED: {discrete_input: 88}
    S1_S3.REFUSED_LOCKED: {discrete_input: 89}
    S1_S3.REFUSED_OCCUPIED: {discrete_input: 90}
    S1_S3.REFUSED_SWITCH: {discrete_input: 91}
    S1_S3.REFUSED_BLOCKED: {discrete_input: 92}
    S1_S3_CALL_REQ: {coil: 13, writable: retain}
    S1_S3_CALL_EMERGENCY: {coil: 14, writable: hold}
    S1_S3_CALL.SET: {discrete_input: 93}
    S1_S3_CALL.LOCKED: {discrete_input: 94}
    S1_S3_CALL.PROCEED: {discrete_input: 95}
    S1_S3_CALL.RELEASING: {discrete_input: 96}
    S1_S3_CALL.REFUSED: {discrete_input: 97}
    S1_S3_CALL.REFUSED_LOCKED: {discrete_input: 98}
    S1_S3_CALL.REFUSED_OCCUPIED: {discrete_input: 99}
    S1_S3_CALL.REFUSED_SWITCH: {discrete_input: 100}
    S1_S3_CALL.REFUSED_BLOCKED: {discrete_input: 101}
    S1_S4_REQ: {coil: 15, writable: retain}
    3T_BLOCK: {coil: 16, writable: retain}
    LT_BLOCK: {coil: 17, writable: retain}
    S1_S4_EMERGENCY: {coil: 18, writable: hold}
    S1_S4_OVERLAP: {discrete_input: 102}
    S1_S4.SET: {discrete_input: 103}
    S1_S4.LOCKED: {discrete_input: 104}
    S1_S4.PROCEED: {discrete_input: 105}
    S1_S4.RELEASING: {discrete_input: 106}
    S1_S4.REFUSED: {discrete_input: 107}
    S1_S4.REFUSED_LOCKED: {discrete_input: 108}
    S1_S4.REFUSED_OCCUPIED: {discrete_input: 109}
    S1_S4.REFUSED_SWITCH: {discrete_input: 110}
    S1_S4.REFUSED_BLOCKED: {discrete_input: 111}
    S1_S4_CALL_REQ: {coil: 19, writable: retain}
    S1_S4_CALL_EMERGENCY: {coil: 20, writable: hold}
    S1_S4_CALL.SET: {discrete_input: 112}
    S1_S4_CALL.LOCKED: {discrete_input: 113}
    S1_S4_CALL.PROCEED: {discrete_input: 114}
    S1_S4_CALL.RELEASING: {discrete_input: 115}
    S1_S4_CALL.REFUSED: {discrete_input: 116}
    S1_S4_CALL.REFUSED_LOCKED: {discrete_input: 117}
    S1_S4_CALL.REFUSED_OCCUPIED: {discrete_input: 118}
    S1_S4_CALL.REFUSED_SWITCH: {discrete_input: 119}
    S1_S4_CALL.REFUSED_BLOCKED: {discrete_input: 120}
    S3_E_REQ: {coil: 21, writable: retain}
    S3_BLOCK: {coil: 22, writable: retain}
    2T_BLOCK: {coil: 23, writable: retain}
    XT_BLOCK: {coil: 24, writable: retain}
    8T_BLOCK: {coil: 25, writable: retain}
    BT_BLOCK: {coil: 26, writable: retain}
    S3_E_EMERGENCY: {coil: 27, writable: hold}
    S3_E.SET: {discrete_input: 121}
    S3_E.LOCKED: {discrete_input: 122}
    S3_E.PROCEED: {discrete_input: 123}
    S3_E.RELEASING: {discrete_input: 124}
    S3_E.REFUSED: {discrete_input: 125}
    S3_E.REFUSED_LOCKED: {discrete_input: 126}
    S3_E.REFUSED_OCCUPIED: {discrete_input: 127}
    S3_E.REFUSED_SWITCH: {discrete_input: 128}
    S3_E.REFUSED_BLOCKED: {discrete_input: 129}
    S3_E.REFUSED_LINE: {discrete_input: 130}
    S4_E_REQ: {coil: 28, writable: retain}
    S4_BLOCK: {coil: 29, writable: retain}
    S4_E_EMERGENCY: {coil: 30, writable: hold}
    S4_E.SET: {discrete_input: 131}
    S4_E.LOCKED: {discrete_input: 132}
    S4_E.PROCEED: {discrete_input: 133}
    S4_E.RELEASING: {discrete_input: 134}
    S4_E.REFUSED: {discrete_input: 135}
    S4_E.REFUSED_LOCKED: {discrete_input: 136}
    S4_E.REFUSED_OCCUPIED: {discrete_input: 137}
    S4_E.REFUSED_SWITCH: {discrete_input: 138}
    S4_E.REFUSED_BLOCKED: {discrete_input: 139}
    S4_E.REFUSED_LINE: {discrete_input: 140}
    S8_S6_REQ: {coil: 31, writable: retain}
    S8_BLOCK: {coil: 32, writable: retain}
    S8_S6_EMERGENCY: {coil: 33, writable: hold}
    S8_S6_OVERLAP: {discrete_input: 141}
    S8_S6.SET: {discrete_input: 142}
    S8_S6.LOCKED: {discrete_input: 143}
    S8_S6.PROCEED: {discrete_input: 144}
    S8_S6.RELEASING: {discrete_input: 145}
    S8_S6.REFUSED: {discrete_input: 146}
    S8_S6.REFUSED_LOCKED: {discrete_input: 147}
    S8_S6.REFUSED_OCCUPIED: {discrete_input: 148}
    S8_S6.REFUSED_SWITCH: {discrete_input: 149}
    S8_S6.REFUSED_BLOCKED: {discrete_input: 150}
    S8_S6_CALL_REQ: {coil: 34, writable: retain}
    S8_S6_CALL_EMERGENCY: {coil: 35, writable: hold}
    S8_S6_CALL.SET: {discrete_input: 151}
    S8_S6_CALL.LOCKED: {discrete_input: 152}
    S8_S6_CALL.PROCEED: {discrete_input: 153}
    S8_S6_CALL.RELEASING: {discrete_input: 154}
    S8_S6_CALL.REFUSED: {discrete_input: 155}
    S8_S6_CALL.REFUSED_LOCKED: {discrete_input: 156}
    S8_S6_CALL.REFUSED_OCCUPIED: {discrete_input: 157}
    S8_S6_CALL.REFUSED_SWITCH: {discrete_input: 158}
    S8_S6_CALL.REFUSED_BLOCKED: {discrete_input: 159}
    S8_S7_REQ: {coil: 36, writable: retain}
    S8_S7_EMERGENCY: {coil: 37, writable: hold}
    S8_S7_OVERLAP: {discrete_input: 160}
    S8_S7.SET: {discrete_input: 161}
    S8_S7.LOCKED: {discrete_input: 162}
    S8_S7.PROCEED: {discrete_input: 163}
    S8_S7.RELEASING: {discrete_input: 164}
    S8_S7.REFUSED: {discrete_input: 165}
    S8_S7.REFUSED_LOCKED: {discrete_input: 166}
    S8_S7.REFUSED_OCCUPIED: {discrete_input: 167}
    S8_S7.REFUSED_SWITCH: {discrete_input: 168}
    S8_S7.REFUSED_BLOCKED: {discrete_input: 169}
    S6_W_REQ: {coil: 38, writable: retain}
    S6_BLOCK: {coil: 39, writable: retain}
    WT_BLOCK: {coil: 40, writable: retain}
    S6_W_EMERGENCY: {coil: 41, writable: hold}
    S6_W.SET: {discrete_input: 170}
    S6_W.LOCKED: {discrete_input: 171}
    S6_W.PROCEED: {discrete_input: 172}
    S6_W.RELEASING: {discrete_input: 173}
    S6_W.REFUSED: {discrete_input: 174}
    S6_W.REFUSED_LOCKED: {discrete_input: 175}
    S6_W.REFUSED_OCCUPIED: {discrete_input: 176}
    S6_W.REFUSED_SWITCH: {discrete_input: 177}
    S6_W.REFUSED_BLOCKED: {discrete_input: 178}
    S7_W_REQ: {coil: 42, writable: retain}
    S7_BLOCK: {coil: 43, writable: retain}
    S7_W_EMERGENCY: {coil: 44, writable: hold}
    S7_W.SET: {discrete_input: 179}
    S7_W.LOCKED: {discrete_input: 180}
    S7_W.PROCEED: {discrete_input: 181}
    S7_W.RELEASING: {discrete_input: 182}
    S7_W.REFUSED: {discrete_input: 183}
    S7_W.REFUSED_LOCKED: {discrete_input: 184}
    S7_W.REFUSED_OCCUPIED: {discrete_input: 185}
    S7_W.REFUSED_SWITCH: {discrete_input: 186}
    S7_W.REFUSED_BLOCKED: {discrete_input: 187}
    BLOCK_S8_EMERGENCY: {coil: 45, writable: hold}
    BLOCK_S8_OVERLAP: {discrete_input: 188}
    BLOCK_S8.SET: {discrete_input: 189}
    BLOCK_S8.LOCKED: {discrete_input: 190}
    BLOCK_S8.PROCEED: {discrete_input: 191}
    BLOCK_S8.RELEASING: {discrete_input: 192}
    BLOCK_S8.REFUSED: {discrete_input: 193}
    BLOCK_S8.REFUSED_LOCKED: {discrete_input: 194}
    BLOCK_S8.REFUSED_OCCUPIED: {discrete_input: 195}
    BLOCK_S8.REFUSED_SWITCH: {discrete_input: 196}
    BLOCK_S8.REFUSED_BLOCKED: {discrete_input: 197}
    S1_GO: {discrete_input: 198}
    S1_CALL: {discrete_input: 199}
    S1_LOCK.LOCKED: {discrete_input: 200}
    S1_LOCK.TIMING: {discrete_input: 201}
    S3_GO: {discrete_input: 202}
    S3_LOCK.LOCKED: {discrete_input: 203}
    S3_LOCK.TIMING: {discrete_input: 204}
    S4_GO: {discrete_input: 205}
    S4_LOCK.LOCKED: {discrete_input: 206}
    S4_LOCK.TIMING: {discrete_input: 207}
    S8_GO: {discrete_input: 208}
    S8_CALL: {discrete_input: 209}
    S8_LOCK.LOCKED: {discrete_input: 210}
    S8_LOCK.TIMING: {discrete_input: 211}
    S6_GO: {discrete_input: 212}
    S6_LOCK.LOCKED: {discrete_input: 213}
    S6_LOCK.TIMING: {discrete_input: 214}
    S7_GO: {discrete_input: 215}
    S7_LOCK.LOCKED: {discrete_input: 216}
    S7_LOCK.TIMING: {discrete_input: 217}
    S1_CLEAR: {discrete_input: 218}
    S8_CLEAR: {discrete_input: 219}
    D1_CLEAR: {discrete_input: 220}
    D8_CLEAR: {discrete_input: 221}
    HEALTH_OK: {discrete_input: 222}
    SYS.ACKNOWLEDGE: {coil: 46, writable: pulse}
