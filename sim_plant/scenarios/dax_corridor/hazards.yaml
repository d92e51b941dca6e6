format: 1
hazards:
  - fault: lose_link
    on: X*
    worst: {gate_delay: 0s}
    why: >-
      The huts are one group, since each crossing depends on the others' inputs. With one lost, every output goes to
      its safe state at once, so the gates start down as the lamps light.
  - fault: [kill, restart, stall]
    on: controller
    worst: {gate_delay: 0s}
    why: With no logic running, the watchdogs drop lamps and gates together. Only a delay in the gate itself could help.
