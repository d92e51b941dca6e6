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
    on: [ET, WT]
    lasts: for good
    while: ET and WT and IT
    train: first
    worst: {warning_time: 0.3s, gate_lead: 0s}
    why: >-
      An approach that stays up under a train gives the logic nothing to act on before the island. The road then
      stays closed until that approach has dropped again.

  - fault: loss_of_shunt
    on: [ET, WT]
    lasts: for good
    train: second
    worst: {warning_time: 0.3s, gate_lead: 0s}
    why: >-
      The same, for an approach that sticks up once it has seen the first train for as long as a shorter or
      faster train would take. Every input then reads as in a sound passage.

  - fault: broken_rail
    on: [ET, WT]
    lasts: for good
    while: STICKS.EASTBOUND or STICKS.WESTBOUND
    train: second
    worst: {warning_time: 0.3s, gate_lead: 0s}
    why: >-
      A rail that breaks in the hidden approach reads as the train that is leaving over it, for which the road must
      be free. A train from that side changes no input. STICK_TIME ends this, but no setting is both longer than
      the slowest train's stay and shorter than the soonest opposing train's wait.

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
