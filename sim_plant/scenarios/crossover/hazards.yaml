format: 1
about: >-
  What no logic could mend at the crossover. A train that comes to a stand in the wrong place stays there, so a
  reading of 1h means for as long as it stands.
hazards:
  - fault: runs_away
    on: SW*
    while: Z2U.occupied or Z3U.occupied or Z7U.occupied or Z8U.occupied
    worst: {moved_under_train: 4s, wrong_switch: 1h}
    why: >-
      The blades move with no command, under a train or ahead of one that is too near to stop. The gates close
      in the next scan, and no output can hold the blades.

  - fault: passes_signals
    on: B1
    while: not GATE_B.clear
    worst: {conflict: 1h, wrong_switch: 1h, moved_under_train: 4s}
    why: >-
      The driver passes a closed gate. The site has no train stop and no trap points with which to prevent it.

  - fault: loss_of_shunt
    on: Z8U
    lasts: [5s, for good]
    worst: {clear_into_occupied.GATE_B: 23s}
    why: >-
      A train that passes the gate into a dead zone reads as one that is still short of it. The gate closes when
      its head reaches the next zone, or T_LOS after its tail leaves the approach.

  - fault: [loss_of_shunt, poor_shunt]
    on: B1
    worst: {clear_into_occupied.GATE_B: 6.6s}
    why: >-
      Nothing shows that a train has passed the gate while it does not shunt. The gate closes once it has been
      missing for T_LOS. Acting sooner would, at every flicker, put a stop in front of a train that cannot brake
      in time.
