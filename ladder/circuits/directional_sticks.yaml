format: 1
about: >-
  Crossing relay for three track circuits end to end. A stick relay remembers a train's direction, so that
  the approach over which it leaves does not hold the warning.

inputs:
  ET: {about: East approach. Up while clear}
  WT: {about: West approach. Up while clear}
  IT: {about: Island. Up while clear}

outputs: [XR, TRACK_OK]

parameters:
  STICK_TIME:
    value: 5min
    min: 10s
    max: 30min
    about: How long a stick may hide an approach after the train has left the road.
  T_CLEAR:
    value: 6s
    min: 5s
    max: 16s
    about: How long a circuit must read clear to count as clear. It outlasts a loss of shunt.
  T_ISLAND:
    value: 0s
    min: 0s
    max: 16s
    about: The same for the island behind a train that leaves with its stick set.
  T_LOST:
    value: 0s
    min: 0s
    max: 10min
    about: How much longer the warning goes on for a train that vanishes before it has crossed.
  T_RUN:
    value: 0s
    min: 0s
    max: 2min
    about: No train leaves an approach sooner than this after it has left the island.
  T_ALONE:
    value: 15s
    min: 5s
    max: 5min
    about: How long the island may hold a stick with both approaches clear.

rungs:
  - coil: LIVE
    about: All three inputs come from the field, and none is a stand-in.
    when: valid(ET) and valid(WT) and valid(IT)

  - coil: ETP
    about: The east approach counts as clear. A train that was leaving over it frees it at once.
    when: ET and (ETP or EASTBOUND or held(ET, T_CLEAR))

  - coil: WTP
    about: The west approach counts as clear.
    when: WT and (WTP or WESTBOUND or held(WT, T_CLEAR))

  - coil: FROM_EAST
    about: A train was seen to enter the east approach. One that is found there after a restart was not.
    when: LIVE and not ET and not EASTBOUND and (FROM_EAST or (fell(ET) and IT and (WT or WESTBOUND)))

  - coil: FROM_WEST
    about: A train was seen to enter the west approach.
    when: LIVE and not WT and not WESTBOUND and (FROM_WEST or (fell(WT) and IT and (ET or EASTBOUND)))

  - coil: EXPIRED
    about: A stick has stayed set too long, so the train may be coming back or the circuit may have failed.
    when: IT and (EASTBOUND or WESTBOUND)
    pickup: STICK_TIME

  - coil: OUT_OF_TURN
    about: The island has cleared ahead of the approach behind the train, or is down alone for too long.
    when: >-
      (rose(IT) and ((WESTBOUND and not ET) or (EASTBOUND and not WT)))
      or held(ET and WT and not IT, T_ALONE)

  - coil: WESTBOUND
    about: >-
      Stick. Hides the west approach. The island holds it only until that approach takes over. Two circuits that
      drop together are a lost supply, not a train.
    when: >-
      LIVE and not (EXPIRED or OUT_OF_TURN or EASTBOUND)
      and ((FROM_EAST and fell(IT) and WT) or (WESTBOUND and (not WT or not (IT or LEAVING))))

  - coil: EASTBOUND
    about: Stick. Hides the east approach.
    when: >-
      LIVE and not (EXPIRED or OUT_OF_TURN or WESTBOUND)
      and ((FROM_WEST and fell(IT) and ET) or (EASTBOUND and (not ET or not (IT or LEAVING))))

  - coil: LEAVING
    about: The train has reached the approach that its stick hides.
    when: (WESTBOUND and not WT) or (EASTBOUND and not ET)

  - coil: UNANNOUNCED
    about: The island has dropped with both approaches clear, and neither has dropped since.
    when: LIVE and not IT and ET and WT and (ITP or UNANNOUNCED)

  - coil: ITP
    about: The island counts as clear. With no train leaving over a hidden approach, it takes as long as they do.
    when: IT and (ITP or (LEAVING and held(IT, T_ISLAND)) or held(IT, T_CLEAR))

  - coil: VANISHED
    about: For one scan, the island clears under a train and neither approach has it. A failed island stays longer.
    when: rose(IT) and ET and WT and not previous(OUT_OF_TURN)

  - coil: TOO_SOON
    about: For one scan, the hidden approach clears before the train can have run its length.
    when: previous(LEAVING) and not LEAVING and LIVE and IT and not held(IT, T_RUN)

  - coil: EAST_BLIND
    about: ET missed a train that came from the east or went that way. Only a shunt there ends this.
    when: >-
      (ET or not LIVE) and (EAST_BLIND or (previous(UNANNOUNCED) and LIVE and not (WT or IT))
      or (VANISHED and WEST_DUE) or (TOO_SOON and previous(EASTBOUND)))
    retain: true

  - coil: WEST_BLIND
    about: The same for the west approach.
    when: >-
      (WT or not LIVE) and (WEST_BLIND or (previous(UNANNOUNCED) and LIVE and not (ET or IT))
      or (VANISHED and EAST_DUE) or (TOO_SOON and previous(WESTBOUND)))
    retain: true

  - coil: CLEAR
    about: Each circuit counts as clear, or is hidden by its stick.
    when: LIVE and ITP and (ETP or EASTBOUND) and (WTP or WESTBOUND)

  - coil: EAST_DUE
    about: A train from the east has yet to be seen leaving the island westward. It is given up after T_LOST.
    when: FROM_EAST or (EAST_DUE and not (rose(ITP) and ET and not WT) and not held(CLEAR, T_LOST))
    retain: true

  - coil: WEST_DUE
    about: The same for a train from the west.
    when: FROM_WEST or (WEST_DUE and not (rose(ITP) and WT and not ET) and not held(CLEAR, T_LOST))
    retain: true

  - coil: XR
    about: The crossing relay. Down means warn.
    when: CLEAR and not (EAST_DUE or WEST_DUE or EAST_BLIND or WEST_BLIND)

  - coil: TRACK_OK
    about: Down calls the maintainer.
    when: not (STICK_TIMED_OUT or ISLAND_ALONE or APPROACH_BLIND or TRAIN_LOST)

invariants:
  - name: island-warns
    holds: IT or not XR
  - name: train-vanishing-on-the-island-ends-no-warning
    holds: not (XR and rose(IT) and ET and WT)
  - name: approach-warns-unless-its-stick-is-set
    holds: not XR or ((ET or EASTBOUND) and (WT or WESTBOUND))
  - name: one-stick-at-most
    holds: not (EASTBOUND and WESTBOUND)
  - name: only-a-train-reaching-the-island-sets-a-stick
    about: A lost link and a restart give no edge.
    holds: (not rose(WESTBOUND) or (fell(IT) and not ET)) and (not rose(EASTBOUND) or (fell(IT) and not WT))
  - name: lost-input-warns-and-drops-the-sticks
    holds: (valid(ET) and valid(WT) and valid(IT)) or not (XR or EASTBOUND or WESTBOUND)
  - name: stick-times-out
    holds: not held(IT and (EASTBOUND or WESTBOUND), STICK_TIME)
  - name: stick-ends-with-its-train
    about: Whatever the island reads, a hidden approach that clears is hidden no more.
    holds: fell(IT) or not ((WESTBOUND and rose(WT)) or (EASTBOUND and rose(ET)))
  - name: island-alone-holds-no-stick-for-long
    holds: not ((EASTBOUND or WESTBOUND) and held(ET and WT and not IT, T_ALONE))
  - name: island-outlasts-a-loss-of-shunt
    holds: not XR or held(IT, min(T_ISLAND, T_CLEAR))
  - name: only-a-shunt-proves-a-blind-approach
    holds: (not fell(EAST_BLIND) or (valid(ET) and not ET)) and (not fell(WEST_BLIND) or (valid(WT) and not WT))
  - name: train-that-vanishes-keeps-its-warning
    holds: not (XR and ET and WT and (previous(EAST_DUE) or previous(WEST_DUE))) or held(CLEAR, T_LOST)

alarms:
  - name: STICK_TIMED_OUT
    about: An approach stayed down long after a train left the road.
    when: EXPIRED
    latch: true
    priority: high
    help: If no train stands there, look for a broken rail or bond in that approach.
  - name: ISLAND_ALONE
    about: The island dropped with no train on either approach. It has failed, or an approach missed a train.
    when: UNANNOUNCED
    latch: true
    priority: critical
    help: A train may have had no warning. Caution trains, and test both approaches with a shunt.
  - name: APPROACH_BLIND
    about: The road is kept closed because an approach did not see a train.
    when: CLEAR and (EAST_BLIND or WEST_BLIND)
    latch: true
    priority: critical
    help: Caution trains, and test that approach with a shunt. Look for rust or leaves on the rails.
  - name: TRAIN_LOST
    about: A train entered an approach and was not seen to cross. It backed out, or a circuit missed it.
    when: CLEAR and (EAST_DUE or WEST_DUE)
    latch: true
    priority: high
    help: Ask whether a train backed out. If none did, test the circuits with a shunt.
