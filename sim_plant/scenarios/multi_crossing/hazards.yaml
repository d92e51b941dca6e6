format: 1
hazards:
  - fault: dark
    on: X*_lights
    worst: {warning_time: 0s, gate_delay: 0s, unwarned_time: 6s, unlit_gate_time: 2min}
    why: >-
      No output can light a dead lamp. The gates and the bell still work, and the first 6 s of any warning raise
      LAMP_OUT.

  - fault: jammed
    on: X*_gates
    lasts: for good
    alarmed: true
    worst: {gate_lead: 0s}
    why: No output can move a jammed gate. The lights and the bell give their full warning.
