format: 1
hazards:
  - fault: loss_of_shunt
    on: T1
    lasts: for good
    while: X1_XR and X4_XR and not (X1.TRACK.INBOUND_STICK or X4.TRACK.INBOUND_STICK)
    train: first
    worst: {warning_time: 0s, gate_lead: 0s, unwarned_time: 5s}
    why: >-
      A train that stops shunting before it has shown a speed, and never shunts again, leaves nothing in any
      reading that noise and weather do not.

  - fault: dark
    on: X*_lights
    worst: {warning_time: 0s, gate_delay: 0s, unwarned_time: 5s, unlit_gate_time: 2min}
    why: >-
      No rung can light a lamp that has failed. The gates and the bell still work, and 3 s of dark flashing raise
      LAMP_OUT.

  - fault: jammed
    on: X*_gates
    lasts: for good
    alarmed: true
    worst: {gate_lead: 0s}
    why: No rung can move a jammed gate. The lights and the bell give their full warning.

  - fault: lose_link
    on: X*
    while: X1_SIDE.GATES_RAISE or X2_SIDE.GATES_RAISE or X3_SIDE.GATES_RAISE or X4_SIDE.GATES_RAISE
    worst: {gate_delay: 0s}
    why: >-
      The huts are one group, since each crossing depends on the others' inputs. With one lost, every output goes to
      its safe state whatever the rungs say, so the gates start down as the lamps light.

  - fault: [kill, restart, stall]
    on: controller
    while: X1_SIDE.GATES_RAISE or X2_SIDE.GATES_RAISE or X3_SIDE.GATES_RAISE or X4_SIDE.GATES_RAISE
    worst: {gate_delay: 0s}
    why: >-
      With no logic running, lamps and gates lose their feed together. Only a slow-release relay in the gates' own
      circuit could part the two.
