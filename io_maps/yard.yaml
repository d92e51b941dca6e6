format: 1
about: One module in the relay hut and one for the switch machines. Every output is restrictive at 0.
tables: ../ladder/yard.yaml
scan: 100ms
layout: ../sim_plant/layouts/yard.yaml
devices:
  hut: {host: 127.0.0.1, port: 5020, timeout: 300ms, watchdog: 1s, group: yard}
  machines: {host: 127.0.0.1, port: 5021, timeout: 300ms, watchdog: 1s, group: yard}
inputs:
  $ZONES: {device: hut, discrete_input: 0}
  $(OPEN_ENDS.zone)_OFFER: {device: hut, discrete_input: 16}
  $(SWITCHES.switch)_N: {device: machines, discrete_input: 0}
  $(SWITCHES.switch)_X: {device: machines, discrete_input: 16}
outputs:
  HEALTH_OK: {device: hut, coil: 0}
  $(SIGNALS)_GO: {device: hut, coil: 1}
  $(OPEN_ENDS.zone)_ACCEPT: {device: hut, coil: 13}
  $(SWITCHES.switch).ALIGN_N: {device: machines, coil: 0}
  $(SWITCHES.switch).ALIGN_X: {device: machines, coil: 16}
scada:
  points:
    $(ROUTES.route)_REQ: {coil: 0, writable: 5min}
    RESET, SYS.ACKNOWLEDGE, ZONES_EMPTY: {coil: 100, writable: pulse}
    $ZONES: {discrete_input: 0}
    $(ZONES)_LOCKED: {discrete_input: 20}
    $(SIGNALS)_GO: {discrete_input: 40}
    $(ROUTES.route).SET: {discrete_input: 60}
    $(SWITCHES.switch).LIES_N: {discrete_input: 80}
    $(SWITCHES.switch).LIES_X: {discrete_input: 100}
    $(SWITCHES.switch).FAULT: {discrete_input: 120}
    VANISHED: {discrete_input: 140}
    $(ZONES)_SEQUENCE.HELD: {discrete_input: 141}
    $(SWITCHES.zone)_IN_OVERLAP: {discrete_input: 160}
    $(OPEN_ENDS.zone)_INWARD.SET: {discrete_input: 180}
