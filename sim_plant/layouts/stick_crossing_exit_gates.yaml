format: 1
about: The stick crossing, with exit gates and a vehicle loop between the two pairs of gates.
tracks:
  main: {from: west, to: east, start: -1000m, length: 2000m}
equipment:
  - road: road
    covers: -5m to 5m
    needless_time: 2min

  # 600 m gives 27 s of warning at the line speed of 80 km/h.
  - {track_circuit: WT, covers: -600m to -15m}
  - {track_circuit: IT, covers: -15m to 15m}
  - {track_circuit: ET, covers: 15m to 600m}

  - {lights: lights, guards: road, left_off: LAMP_L_OFF, right_off: LAMP_R_OFF, left_lit: LAMP_L_LIT, right_lit: LAMP_R_LIT}
  - {bell: bell, guards: road, off: BELL_OFF, heard: BELL_HEARD}
  - {gates: gates, guards: road, raise: GATES_RAISE, up: GATES_UP, down: GATES_DOWN, fall_time: 8s, rise_time: 6s}
  - {exit_gates: exits, guards: road, lower: EXIT_LOWER, up: EXIT_UP, down: EXIT_DOWN, fall_time: 8s, rise_time: 6s}
  - {vehicle_loop: loop, guards: road, drives: ROAD_CLEAR}
  - {power_supply: power, supplies: road, mains: MAINS_ON, battery: BATTERY_OK, reserve: 8h}
  - {test_switch: TEST}
