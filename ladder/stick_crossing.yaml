format: 1
about: A road crossing on one track, with three track circuits, stick relays, lights, a bell and gates.

inputs:
  ET: {about: East approach. Up while clear}
  WT: {about: West approach. Up while clear}
  IT: {about: Island. Up while clear}
  GATES_UP: {about: Every gate is upright}
  GATES_DOWN: {about: Every gate is horizontal}
  LAMP_L_LIT: {default: true, about: Up while the left lamp draws current}
  LAMP_R_LIT: {default: true, about: Up while the right lamp draws current}
  BELL_HEARD: {default: true, about: Up while the bell rings}
  MAINS_ON: {default: true, about: Up while the mains feed the charger}
  BATTERY_OK: {default: true, about: Up while the battery holds its voltage}
  TEST: {default: false, about: The test switch. Up warns}

outputs: [XR, LAMP_L_OFF, LAMP_R_OFF, BELL_OFF, GATES_RAISE, HEALTH_OK]

parameters:
  STICK_TIME: {value: 5min, about: How long a stick may hide an approach after the train has left the road}
  LOST_TIME: {value: 90s, about: How much longer the warning goes on for a train that vanishes before it has crossed}
  GATE_DELAY: {value: 4s, about: How long the lights flash before the gates start down}

rungs:
  - block: STICKS
    type: wayside:directional_sticks
    with: {ET: ET, WT: WT, IT: IT, STICK_TIME: STICK_TIME, T_ISLAND: 5s, T_RUN: 15s, T_LOST: LOST_TIME}

  - coil: XR
    about: The crossing relay. Down means warn.
    when: STICKS.XR

  - block: ROAD_SIDE
    type: wayside:warning_devices
    with: {XR: XR, GATES_UP: GATES_UP, GATES_DOWN: GATES_DOWN, GATE_DELAY: GATE_DELAY,
           LAMP_L_LIT: LAMP_L_LIT, LAMP_R_LIT: LAMP_R_LIT, BELL_HEARD: BELL_HEARD, TEST: TEST}

  - block: POWER
    type: wayside:power_supply
    with: {MAINS_ON: MAINS_ON, BATTERY_OK: BATTERY_OK}

  - {coil: LAMP_L_OFF, when: ROAD_SIDE.LAMP_L_OFF, about: Down lights the left lamp}
  - {coil: LAMP_R_OFF, when: ROAD_SIDE.LAMP_R_OFF, about: Down lights the right lamp}
  - {coil: BELL_OFF, when: ROAD_SIDE.BELL_OFF, about: Down rings the bell}
  - {coil: GATES_RAISE, when: ROAD_SIDE.GATES_RAISE, about: Down lets the gates fall}

  - coil: HEALTH_OK
    about: Down calls the maintainer.
    when: valid(IT) and STICKS.TRACK_OK and ROAD_SIDE.DEVICES_OK and POWER.POWER_OK and not LONG_WARNING

alarms:
  - name: LONG_WARNING
    about: The road has been closed for ten minutes.
    when: held(not XR, 10min)
    priority: high
    help: Drivers may go round the gates. Ask whether a train stands there, and send a maintainer if none does.

reachable:
  - name: gates-fall-for-a-train-from-the-east
    when: fell(GATES_RAISE) and STICKS.FROM_EAST and IT and WT and valid(GATES_UP) and not TEST
  - name: gates-fall-for-a-train-from-the-west
    when: fell(GATES_RAISE) and STICKS.FROM_WEST and IT and ET and valid(GATES_UP) and not TEST
  - name: gates-rise-behind-a-westbound-train
    when: rose(GATES_RAISE) and STICKS.WESTBOUND and STICKS.LEAVING
  - name: gates-rise-behind-an-eastbound-train
    when: rose(GATES_RAISE) and STICKS.EASTBOUND and STICKS.LEAVING
