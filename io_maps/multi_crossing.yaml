format: 1
about: >-
  One interface for the couplers, the converter and the output register. Their inputs are one read, and their
  outputs one write, so a sample comes with its selection and a word goes out whole. The crossings' own contacts are
  a second read.
tables: ../ladder/multi_crossing.yaml
scan: &scan 10ms
parameters: {SCAN: *scan}
layout: ../sim_plant/layouts/multi_crossing.yaml
devices:
  interface: {host: 127.0.0.1, port: 5020, timeout: 1s, watchdog: 2s}
inputs:
  SAMPLE: {device: interface, input_register: 0, scale: 0.00008, safe: 0}  # 80 microvolts a count, at 1 A
  SELECTION, COUNT, WORD_HELD: {device: interface, input_register: 1, safe: 0}
  COMMON_UP, REPEATER_UP: {device: interface, input_register: 4, bit: 0}
  $(CROSSINGS.crossing)_UP: {device: interface, input_register: 4, bit: 2}
  $(READERS)_IDENTITY: {device: interface, input_register: 5, safe: 0}
  $(CROSSINGS.crossing)_GATES_UP: {device: interface, input_register: 32, bit: 0}
  $(CROSSINGS.crossing)_GATES_DOWN: {device: interface, input_register: 33, bit: 0}
  $(CROSSINGS.crossing)_LAMP_L_LIT: {device: interface, input_register: 34, bit: 0}
  $(CROSSINGS.crossing)_LAMP_R_LIT: {device: interface, input_register: 35, bit: 0}
  $(CROSSINGS.crossing)_BELL_HEARD: {device: interface, input_register: 36, bit: 0}
  $(CROSSINGS.crossing)_MAINS_ON: {device: interface, input_register: 37, bit: 0}
  $(CROSSINGS.crossing)_BATTERY_OK: {device: interface, input_register: 38, bit: 0}
  $(CROSSINGS.crossing)_TEST: {device: interface, input_register: 39, bit: 0}
outputs:
  COUPLER: {device: interface, holding_register: 0}
  READ, CHECK, GENERAL_OK: {device: interface, holding_register: 1, bit: 0}
  WORD, ALARM_CODE, IDENTITY: {device: interface, holding_register: 2}
scada:
  points:
    RESET, SYS.ACKNOWLEDGE: {coil: 100, writable: pulse}
    GENERAL: {discrete_input: 0}
    $(CROSSINGS.crossing).CLEAR: {discrete_input: 10}
    $(CROSSINGS.crossing).ALARM: {discrete_input: 20}
    $(CROSSINGS.crossing)_TEST: {discrete_input: 30}
    $(CROSSINGS.crossing)_ROAD_SIDE.LAMP_OUT: {discrete_input: 40}
    $(CROSSINGS.crossing)_ROAD_SIDE.BELL_SILENT: {discrete_input: 50}
    $(CROSSINGS.crossing)_ROAD_SIDE.GATES_FAILED: {discrete_input: 60}
    $(CROSSINGS.crossing)_POWER.MAINS_LOST: {discrete_input: 70}
    $(CROSSINGS.crossing)_POWER.BATTERY_LOW: {discrete_input: 80}
    $(SITES.site).ALARM: {discrete_input: 100}
    $(SITES.site).INSPECT: {discrete_input: 400}
    CAUSE, ALARM_CODE, IDENTITY: {input_register: 0}
    WEATHER.SHARE: {input_register: 3, scale: 0.001}
    $(CROSSINGS.crossing).CAUSE: {input_register: 10}
    $(SITES.site).CAUSE: {input_register: 100}
    $(SITES.site).LEVEL: {input_register: 400, scale: 0.001}
    $(SITES.site).LENGTH: {input_register: 700}
