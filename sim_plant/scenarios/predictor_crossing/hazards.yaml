format: 1
hazards:
  - fault: loss_of_shunt
    on: T1*
    lasts: for good
    while: not (A.INBOUND_STICK or B.INBOUND_STICK or road.occupied or lights.on)
    worst: {warning_time: 0s, gate_lead: 0s, queue_lead: -34s, unwarned_time: 9s}
    why: >-
      A train that stops shunting before it has shown a speed, and never shunts again, leaves nothing in the
      reading that noise and weather do not. Only a detector that needs no shunt would see it.

  - fault: dark
    on: lights
    worst: {warning_time: 0s, gate_delay: 0s, unwarned_time: 9s, unlit_gate_time: 3min}
    why: >-
      No rung can light a lamp that has failed. The gates, the bell and preemption still work, and LAMP_OUT calls
      the maintainer after 3 s of dark flashing.

  - fault: jammed
    on: gates
    lasts: for good
    alarmed: true
    worst: {gate_lead: 0s}
    why: No rung can move a jammed gate. The lights and the bell still work, and GATES_FAILED calls the maintainer.

  - fault: [kill, restart, stall]
    on: controller
    while: not (gates.falling or gates.down)
    worst: {gate_delay: 0s}
    why: With no logic running, the lamps and the gates lose their feed together. The road is closed, but with no delay.

  - fault: lose_link
    on: hut
    while: not (gates.falling or gates.down)
    worst: {gate_delay: 0s}
    why: The module's watchdog drops the lamps and the gates together, and the logic cannot reach it.

  # Pairs of faults.
  - fault: [left_out, right_out]
    on: lights
    after: {fault: [left_out, right_out], on: lights}
    worst: {warning_time: 0s, gate_delay: 0s, unwarned_time: 9s, unlit_gate_time: 3min}
    why: The second lamp fails before the first has been mended, so both are dark.

  - fault: [lose_link, kill, stall]
    on: [hut, controller]
    after: {fault: [left_out, right_out], on: lights}
    worst: {warning_time: 0s, unwarned_time: 1s, unlit_gate_time: 1s}
    why: The module holds its outputs until its watchdog acts, which may be in the turn of the lamp that is out.

  - fault: [lose_link, kill, restart, stall]
    on: [hut, controller]
    after: {fault: dark, on: lights, lasts: 5s}
    worst: {unlit_gate_time: 5s}
    why: The gates fall for want of a controller while no lamp can light.
