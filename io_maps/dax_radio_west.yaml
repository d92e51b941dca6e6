format: 1
about: The huts at X1 and X2, and a vital link to the east controller.
scan: 200ms
parameters: {STICK_EZ: 64, CLEAR_EZ: 84}  # read with test shunts
tables:
  END: X1
  NEXT: X2
  NEAR: W  # the side of NEXT on which END lies
  FAR: E
  NEAR_INPUT: 3
  HUT_PORTS: 5021 5022
  SCADA_PORT: 5502
  NAMES: west east  # this controller's, and its partner's
  RADIO_PORTS: 5601 5602
layout: {file: ../sim_plant/layouts/dax_radio.yaml, shared: true}
devices:
  $END: {host: 127.0.0.1, port: $(HUT_PORTS first), timeout: 500ms, watchdog: 1s, group: half}
  $NEXT: {host: 127.0.0.1, port: $(HUT_PORTS last), timeout: 500ms, watchdog: 1s, group: half}
  radio:
    about: In no group, so that when it is lost the lights still come on before the gates fall.
    driver: link
    own_name: $(NAMES first)
    partner_name: $(NAMES last)
    listen: 127.0.0.1:$(RADIO_PORTS first)
    partner: 127.0.0.1:$(RADIO_PORTS last)
    key: {env: DAX_RADIO_KEY}
    poll: 200ms
    stale: 2s
inputs:
  for x in $END $NEXT:
    $(x)_RE, $(x)_IM: {device: $x, input_register: 0, as: float32, safe: 0}
    $(x)_IT, $(x)_GATES_UP, $(x)_GATES_DOWN: {device: $x, discrete_input: 0}
    $(x)_LAMP_L_LIT, $(x)_LAMP_R_LIT, $(x)_BELL_HEARD: {device: $x, discrete_input: 11}
    $(x)_MAINS_ON, $(x)_BATTERY_OK, $(x)_TEST: {device: $x, discrete_input: 14}
  $(END)_OUTER, $(END)_INNER: {device: $END, discrete_input: 3}
  $(NEXT)_UAX_$NEAR: {device: $NEXT, discrete_input: $NEAR_INPUT}
  $(NEXT)_UAX_$FAR: {device: radio, channel: DAX2}
  $(END)_UAX: {device: radio, channel: DAX3}
  $(END)_BIDAX_IN: {device: radio, channel: BIDAX_OUT}
  PARTNER_INNER_DAX: {device: radio, channel: INNER_DAX2}
  PARTNER_EXIT: {device: radio, channel: EXITING}
  PARTNER_RUNNING: {device: radio, channel: RUNNING}
outputs:
  for x in $END $NEXT:
    $(x)_XR, $(x)_HEALTH_OK: {device: $x, coil: 0}
    $(x)_SIDE.LAMP_L_OFF, $(x)_SIDE.LAMP_R_OFF: {device: $x, coil: 2}
    $(x)_SIDE.BELL_OFF, $(x)_SIDE.GATES_RAISE: {device: $x, coil: 4}
  $END.DAX1: {device: $END, coil: 6}
  for relay in DAX2 DAX3 BIDAX_OUT INNER_DAX2 EXITING:
    $END.$relay: {device: radio, channel: $relay}
  SYS.RUNNING: {device: radio, channel: RUNNING}
scada:
  listen: 127.0.0.1:$SCADA_PORT
  points:
    $(END)_XR, $(NEXT)_XR, $END.RS, $END.LS, PARTNER.ALIVE: {coil: 8}
    $(END)_HEALTH_OK, $(NEXT)_HEALTH_OK, $(END)_TEST, $(NEXT)_TEST: {coil: 13}
    SYS.ACKNOWLEDGE, RECALIBRATE: {coil: 100, writable: pulse}
