format: 1
about: >-
  Crossing relay for three track circuits end to end. A stick relay remembers a train's direction, so that
  the approach over which it leaves does not hold the warning.

inputs:
  ET: {about: East approach. Up while clear}
  WT: {about: West approach. Up while clear}
  IT: {about: Island. Up while clear}

outputs: [XR]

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

  - coil: WESTBOUND
    about: Stick. Hides the west approach. Two circuits that drop together are a lost supply, not a train.
    when: >-
      LIVE and not EXPIRED and not EASTBOUND
      and ((FROM_EAST and fell(IT) and WT) or (WESTBOUND and not (IT and WT)))

  - coil: EASTBOUND
    about: Stick. Hides the east approach.
    when: >-
      LIVE and not EXPIRED and not WESTBOUND
      and ((FROM_WEST and fell(IT) and ET) or (EASTBOUND and not (IT and ET)))

  - coil: ITP
    about: The island counts as clear. With no train leaving over a hidden approach, it may be a loss of shunt.
    when: IT and (ITP or EASTBOUND or WESTBOUND or held(IT, T_CLEAR))

  - coil: XR
    about: The crossing relay. Down means warn.
    when: LIVE and ITP and (ETP or EASTBOUND) and (WTP or WESTBOUND)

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

alarms:
  - name: STICK_TIMED_OUT
    about: An approach stayed down long after a train left the road.
    when: EXPIRED
    latch: true
