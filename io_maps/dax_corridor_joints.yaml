format: 1
about: The corridor's four huts, with a second feed at X4.
scan: 200ms
tables:
  HUTS: 1 2 3 4
  ENDS: X1 X4
  BETWEEN: X2 X3
  BITS: PSO  # the overlays whose codes come as bits
  SIGNALS: '-'  # and those that are decoded here, from the rails
  OVERLAYS: |
    port   | bit | counter | samples
    PSO    | 7   | 100     | 101
layout: ../sim_plant/layouts/dax_corridor_joints.yaml
devices:
  for n in $HUTS:
    X$n: {host: 127.0.0.1, port: 502$n, timeout: 500ms, watchdog: 1s, group: huts}
inputs:
  for n in $HUTS:
    X$(n)_RE, X$(n)_IM: {device: X$n, input_register: 0, as: float32, safe: 0}
    X$(n)_IT, X$(n)_GATES_UP, X$(n)_GATES_DOWN: {device: X$n, discrete_input: 0}
    X$(n)_LAMP_L_LIT, X$(n)_LAMP_R_LIT, X$(n)_BELL_HEARD: {device: X$n, discrete_input: 11}
    X$(n)_MAINS_ON, X$(n)_BATTERY_OK, X$(n)_TEST: {device: X$n, discrete_input: 14}
  for x in $ENDS:
    $(x)_OUTER, $(x)_INNER, $(x)_UAX, $(x)_BIDAX_IN: {device: $x, discrete_input: 3}
    for OVERLAYS where port has $BITS:
      $(x)_$(port)_A, $(x)_$(port)_C: {device: $x, discrete_input: $bit}
    for OVERLAYS where port has $SIGNALS:
      $(x)_$(port)_RAILS: {device: $x, input_register: $samples, as: int16, burst: 400, counter: $counter}
  for x in $BETWEEN:
    $(x)_UAX_W, $(x)_UAX_E: {device: $x, discrete_input: 3}
  X4_RE_2, X4_IM_2: {device: X4, input_register: 4, as: float32, safe: 0}
outputs:
  for n in $HUTS:
    X$(n)_XR, X$(n)_HEALTH_OK: {device: X$n, coil: 0}
    X$(n)_SIDE.LAMP_L_OFF, X$(n)_SIDE.LAMP_R_OFF: {device: X$n, coil: 2}
    X$(n)_SIDE.BELL_OFF, X$(n)_SIDE.GATES_RAISE: {device: X$n, coil: 4}
  for x in $ENDS:
    $x.DAX1, $x.DAX2, $x.DAX3, $x.BIDAX_OUT, $x.SEND_C: {device: $x, coil: 6}
scada:
  listen: 127.0.0.1:5502
  points:
    X1_XR, X2_XR, X3_XR, X4_XR, X1.RS, X1.LS, X1.SS, X4.RS, X4.LS, X4.SS: {coil: 0}
    X1_HEALTH_OK, X2_HEALTH_OK, X3_HEALTH_OK, X4_HEALTH_OK, X1_TEST, X2_TEST, X3_TEST, X4_TEST: {coil: 10}
    SYS.ACKNOWLEDGE, RECALIBRATE: {coil: 100, writable: pulse}
    X1.TRACK.EZ, X2.TRACK.EZ, X3.TRACK.EZ, X4.TRACK.EZ: {holding_register: 0, as: float32}
