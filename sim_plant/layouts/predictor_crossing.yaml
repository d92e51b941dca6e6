format: 1
about: >-
  A road crosses two tracks, with a signalled junction just beyond. Distances are from its middle and grow
  eastward. The road is as wide as the islands, so that warning times count to their edges.
tracks:
  A: {from: A_west, to: A_east, start: -4700ft, length: 9400ft}
  B: {from: B_west, to: B_east, start: -4700ft, length: 9400ft}
equipment:
  - {road: road, covers: [A -60ft to 60ft, B -60ft to 60ft]}
  - {track_bed: bed, ballast: 10ohm}
  - {feed: A_feed, at: A 0ft, frequency: 86Hz, approach: 4400ft, on: bed, sample: 200ms, real: A_RE, imaginary: A_IM}
  - {feed: B_feed, at: B 0ft, frequency: 114Hz, approach: 4400ft, on: bed, sample: 200ms, real: B_RE, imaginary: B_IM}
  - {track_circuit: A_IT, covers: A -60ft to 60ft}
  - {track_circuit: B_IT, covers: B -60ft to 60ft}

  - {lights: lights, guards: road, left_off: LAMP_L_OFF, right_off: LAMP_R_OFF, left_lit: LAMP_L_LIT, right_lit: LAMP_R_LIT}
  - {bell: bell, guards: road, off: BELL_OFF, heard: BELL_HEARD}
  - {power_supply: power, supplies: road, mains: MAINS_ON, battery: BATTERY_OK, reserve: 8h}
  - {test_switch: TEST}
  - {gates: gates, guards: road, raise: GATES_RAISE, up: GATES_UP, down: GATES_DOWN}
  - {traffic_signal: junction, guards: road, preempt_off: PREEMPT_OFF, transfer: 18s, clearance: 16s}
