format: 1
about: >-
  What no logic could mend at the double crossover. A train that comes to a stand in the wrong place stays there, so a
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
    on: [A1, B1]
    worst: {conflict: 1h, wrong_switch: 1h, moved_under_train: 4s}
    why: >-
      The driver passes a closed gate. The site has no train stop and no trap points with which to prevent it.
