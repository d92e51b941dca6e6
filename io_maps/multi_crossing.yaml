format: 1
about: >-
  One interface for the couplers, the converter and the output register. Its inputs are one read, and its outputs
  one write, so a sample comes with its selection and a word goes out whole.
tables: ../ladder/multi_crossing.yaml
scan: &scan 10ms
parameters: {SCAN: *scan}
devices:
  interface: {host: 127.0.0.1, port: 5020, timeout: 1s, watchdog: 2s}
inputs:
  SAMPLE: {device: interface, input_register: 0, scale: 0.00008, safe: 0}  # 80 microvolts a count, at 1 A
  SELECTION, COUNT, WORD_HELD: {device: interface, input_register: 1, safe: 0}
  COMMON_UP, REPEATER_UP: {device: interface, input_register: 4, bit: 0}
  $(CROSSINGS.crossing)_UP: {device: interface, input_register: 4, bit: 2}
  $(READERS)_IDENTITY: {device: interface, input_register: 5, safe: 0}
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
    $(SITES.site).ALARM: {discrete_input: 100}
    CAUSE, ALARM_CODE, IDENTITY: {input_register: 0}
    WEATHER.SHARE: {input_register: 3, scale: 0.001}
    $(CROSSINGS.crossing).CAUSE: {input_register: 10}
    $(SITES.site).CAUSE: {input_register: 100}
    $(SITES.site).LEVEL: {input_register: 400, scale: 0.001}
    $(SITES.site).LENGTH: {input_register: 700}
