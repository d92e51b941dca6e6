format: 1
hazards:
  - fault: loss_of_shunt
    on: T1
    lasts: for good
    while: ET and WT and IT
    train: first
    worst: {warning_time: 0s, gate_lead: 0s, unwarned_time: 7s}
    why: A train that never shunts the rails changes no input.

  - fault: loss_of_shunt
    on: T1
    in: sweep-stop
    lasts: for good
    while: IT and not WT and ET
    train: first
    worst: {warning_time: 0s, gate_lead: 0s, unwarned_time: 7s}
    why: >-
      A train that vanishes as it stands reads as one that has backed out. One that vanishes as it comes keeps its
      warning for LOST_TIME, but it can stand unseen for longer than any timer.

  - fault: stuck_up
    on: M
    in: sweep-stop
    lasts: for good
    while: DETECTOR.MEN or not M
    train: first
    worst: {warning_time: 0.4s, gate_lead: 0s}
    why: >-
      A detector that sticks after it has seen the train reads as a train that has stopped, for which the road
      must be freed. Nothing else sees that train start again. Its arrival raises RELAYS_DISAGREE.

  - fault: aged
    on: M
    value: [0.0400/s, 0.2000/s]
    in: sweep-stop
    lasts: for good
    while: DETECTOR.MEN or not M
    train: first
    worst: {warning_time: 4s, gate_lead: 0s}
    why: The same, for a detector that grows dull after it has seen the train, and so sees it start again late.

  - fault: dark
    on: lights
    worst: {warning_time: 0s, gate_delay: 0s, unwarned_time: 7s, unlit_gate_time: 3min}
    why: >-
      No output can light a dead lamp. The gates and the bell still work, and the first 3 s of any warning raise
      LAMP_OUT.

  - fault: jammed
    on: gates
    lasts: for good
    alarmed: true
    worst: {gate_lead: 0s}
    why: No output can move a jammed gate. The lights and the bell give their full warning.

  - fault: [lose_link, kill, restart, stall]
    on: [hut, controller]
    while: GATES_RAISE
    worst: {gate_delay: 0s}
    why: >-
      When writes stop or begin afresh, every output drops at once, so the gates start down as the lamps light.
      Only a slow-release relay in the gates' own circuit could part the two.

  # Pairs of faults.
  - fault: [left_out, right_out]
    on: lights
    after: {fault: [left_out, right_out], on: lights}
    worst: {warning_time: 0s, gate_delay: 0s, unwarned_time: 7s, unlit_gate_time: 3min}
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

  - fault: loss_of_shunt
    on: [ET, WT, T1]
    after: {fault: [stuck_up, aged], on: M, lasts: for good}
    worst: {warning_time: 0s, gate_lead: 0s, unwarned_time: 7s}
    why: >-
      The detector failed behind the last train, and the approach or the shunt fails before the next train can show
      that. Nothing is left that sees the train come.

  - fault: [stuck_up, aged]
    on: M
    after: {fault: loss_of_shunt, on: [ET, WT], lasts: for good}
    worst: {warning_time: 0.4s, gate_lead: 0s}
    why: The same two failures, in the other order.
