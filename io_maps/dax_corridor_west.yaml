format: 1
about: The huts at X1 and X2, and the east controller as one more device.
scan: 50ms
heartbeat: 250ms
parameters: {STICK_EZ: 64, CLEAR_EZ: 84}  # read with test shunts
tables:
  END: X1
  NEXT: X2
  NEAR: W  # the side of NEXT on which END lies
  FAR: E
  NEAR_INPUT: 3
  HUT_PORTS: 5021 5022
  SCADA_PORTS: 5502 5503  # this controller's, and its partner's
layout: {file: ../sim_plant/layouts/dax_corridor.yaml, shared: true}
devices:
  $END: {host: 127.0.0.1, port: $(HUT_PORTS first), timeout: 500ms, watchdog: 1s, group: half}
  $NEXT: {host: 127.0.0.1, port: $(HUT_PORTS last), timeout: 500ms, watchdog: 1s, group: half}
  partner: {host: 127.0.0.1, port: $(SCADA_PORTS last), timeout: 500ms, group: half}
inputs:
  for x in $END $NEXT:
    $(x)_RE, $(x)_IM: {device: $x, input_register: 0, as: float32, safe: 0}
    $(x)_IT, $(x)_GATES_UP, $(x)_GATES_DOWN: {device: $x, discrete_input: 0}
    $(x)_LAMP_L_LIT, $(x)_LAMP_R_LIT, $(x)_BELL_HEARD: {device: $x, discrete_input: 11}
    $(x)_MAINS_ON, $(x)_BATTERY_OK, $(x)_TEST: {device: $x, discrete_input: 14}
  $(END)_OUTER, $(END)_INNER: {device: $END, discrete_input: 3}
  $(NEXT)_UAX_$NEAR: {device: $NEXT, discrete_input: $NEAR_INPUT}
  $(NEXT)_UAX_$FAR, $(END)_UAX, $(END)_BIDAX_IN, PARTNER_BEAT: {device: partner, coil: 0}
  PARTNER_INNER_DAX, PARTNER_EXIT: {device: partner, coil: 4}
outputs:
  for x in $END $NEXT:
    $(x)_XR, $(x)_HEALTH_OK: {device: $x, coil: 0}
    $(x)_SIDE.LAMP_L_OFF, $(x)_SIDE.LAMP_R_OFF: {device: $x, coil: 2}
    $(x)_SIDE.BELL_OFF, $(x)_SIDE.GATES_RAISE: {device: $x, coil: 4}
  $END.DAX1: {device: $END, coil: 6}
scada:
  listen: 127.0.0.1:$(SCADA_PORTS first)
  points:
    $END.DAX2, $END.DAX3, $END.BIDAX_OUT, SYS.HEARTBEAT: {coil: 0}  # the partner reads 0 to 5 in one request
    $END.INNER_DAX2, $END.EXITING: {coil: 4}
    $(END)_XR, $(NEXT)_XR, $END.RS, $END.LS, PARTNER.ALIVE: {coil: 8}
    $(END)_HEALTH_OK, $(NEXT)_HEALTH_OK, $(END)_TEST, $(NEXT)_TEST: {coil: 13}
    SYS.ACKNOWLEDGE, RECALIBRATE: {coil: 100, writable: pulse}
