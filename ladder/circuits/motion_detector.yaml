format: 1
about: >-
  Crossing relay for a motion detector with wrap-around protection. The approach circuits start the
  warning; the detector may end it only after it has shown, on this very train, that it sees motion.

inputs:
  ET: {about: East approach. Up while clear}
  WT: {about: West approach. Up while clear}
  IT: {about: Island. Up while clear}
  M: {about: Motion detector. Down while a train comes toward the road}

outputs: [XR, TRACK_OK]

parameters:
  RING_SUSTAIN:
    value: 40s
    min: 0s
    max: 10min
    about: How long the warning goes on after motion ends. `wayside ring-sustain` computes it.
  T_CLEAR:
    value: 10s
    min: 5s
    max: 16s
    about: How long the track must read clear to count as clear. It outlasts a loss of shunt.
  T_SETTLE:
    value: 2s
    min: 0.5s
    max: 4s
    about: The longest that M takes to pick up after the island clears.
  T_OVERLAP:
    value: 4s
    min: 0.5s
    max: 5s
    about: The longest that a passing train holds both approaches down with the island clear.
  T_STAND:
    value: 5min
    min: 1min
    max: 24h
    about: How long the road may stay free with an approach down, on one proof of the detector.
  T_FIRST:
    value: 0s
    min: 0s
    max: 2min
    about: How long after a new train's first motion the ring sustain may start. The two should outlast 1/K.
  T_LOST:
    value: 0s
    min: 0s
    max: 10min
    about: How long the warning goes on for a train that vanishes while it is coming, if longer than T_CLEAR.

rungs:
  - coil: LIVE
    about: All four inputs come from the field, and none is a stand-in.
    when: valid(ET) and valid(WT) and valid(IT) and valid(M)

  - coil: CLEAR
    about: The whole track has read clear for longer than a loss of shunt.
    when: LIVE and ET and WT and IT
    pickup: T_CLEAR

  - coil: SETTLED
    about: The island has been clear for so long that M, if down, means motion.
    when: LIVE and IT
    pickup: T_SETTLE

  - coil: ENTERED
    about: A train enters an approach. With the island down it is only the passing train.
    when: IT and (fell(ET) or fell(WT))

  - coil: CROSSING
    about: A train is on the island, or has just left it and still shunts both approaches.
    when: not IT or (CROSSING and not ET and not WT and not held(IT, T_OVERLAP))

  - coil: PASSED
    about: For one scan, the train has left the road and is on the far approach alone.
    when: fell(CROSSING) and ((FROM_EAST and ET and not WT) or (FROM_WEST and WT and not ET))

  - coil: TWO_TRAINS
    about: Both approaches are down and the road is not the reason, so no direction is known.
    when: IT and not ET and not WT
    pickup: T_OVERLAP

  - coil: FROM_EAST
    about: The one train is east of the road, or was when it reached it.
    when: LIVE and not TWO_TRAINS and ((IT and WT and not ET) or (FROM_EAST and (CROSSING or not (ET or WT))))

  - coil: FROM_WEST
    about: The one train is west of the road, or was when it reached it.
    when: LIVE and not TWO_TRAINS and ((IT and ET and not WT) or (FROM_WEST and (CROSSING or not (ET or WT))))

  - coil: EXPIRED
    about: The road has been free with an approach down for so long that it may be a broken rail, not a train.
    when: XR and not (ET and WT)
    pickup: T_STAND

  - coil: DISAGREE
    about: A train on the island drops all four relays, and M or one approach has stayed up.
    when: LIVE and not IT and (M or ((ET xor WT) and not held(not IT, T_CLEAR)))
    pickup: T_SETTLE

  - coil: MEN
    about: Motion was seen on this approach. A new train, an island that clears with no passage, or doubt drops it.
    when: >-
      LIVE and not CLEAR and ((SETTLED and not M and not (ET and WT))
      or (MEN and not (ENTERED or EXPIRED or DISAGREE) and (PASSED or not fell(CROSSING))))

  - coil: NEW_TRAIN
    about: A train has entered and has not been followed for T_FIRST, so M picking up may be M sticking.
    when: ENTERED or (NEW_TRAIN and not CLEAR and not held(MEN and not ENTERED, T_FIRST))

  - coil: THEN
    about: Timing may run.
    when: M and (CLEAR or MEN)

  - coil: TH
    about: The ring sustain. Any break starts it afresh, and it does not run during a loss of shunt.
    when: THEN and not TT and (CLEAR or not (NEW_TRAIN or (ET and WT)))
    pickup: RING_SUSTAIN

  - coil: BRIDGE
    about: TT's slow release. It lasts from the island to M picking up, and bridges no other drop of M.
    when: not M and (not IT or (BRIDGE and not SETTLED))

  - coil: TT
    about: Time is up, or the train has reached the island.
    when: (THEN and (TT or TH)) or not IT or BRIDGE

  - coil: COMING
    about: The detector sees a train. With both approaches up, a drop of M must last to count as one.
    when: SETTLED and not M and (not (ET and WT) or held(not M, T_OVERLAP))

  - coil: DUE
    about: A train is coming or on the road, until it is seen to stand or go away. It is given up after T_LOST.
    when: >-
      ENTERED or COMING or (LIVE and not (IT or ET or WT))
      or (DUE and not XR and not held(LIVE and IT and M and not (ET and WT), T_CLEAR)
      and not held(LIVE and ET and WT and not COMING, T_LOST))
    retain: true

  - coil: XR
    about: The crossing relay. Down means warn.
    when: M and not CROSSING and ((CLEAR and not DUE) or (MEN and TT))

  - coil: ISLAND_SEEN
    about: The island has dropped since the track was last clear.
    when: not IT or (ISLAND_SEEN and not CLEAR)

  - coil: ISLAND_OWED
    about: Both approaches have been down together, as under a train on the road, and the island has not.
    when: not ISLAND_SEEN and not CLEAR and (ISLAND_OWED or not (ET or WT))

  - coil: UNSEEN
    about: For one scan, a train reaches the road with no motion seen.
    when: fell(IT) and M and (FROM_EAST or FROM_WEST) and not MEN

  - coil: TRACK_OK
    about: Down calls the maintainer.
    when: >-
      not (UNSEEN or NO_MOTION_SEEN or MOTION_SEEN_LATE or RELAYS_DISAGREE
      or APPROACH_TIMED_OUT or ISLAND_BLIND or TRAIN_LOST)

  # The rest only observe the inputs, for the invariants.
  - coil: SAW_MOTION
    about: Observer. A valid M has dropped, with the island up, since a train last entered.
    when: valid(M) and ((IT and not M) or (SAW_MOTION and not (IT and (fell(ET) or fell(WT)))))

  - coil: SAW_NO_RETURN
    about: Observer. There has been no new motion since the island was last down.
    when: not IT or (SAW_NO_RETURN and (M or not (previous(M) or held(IT, T_SETTLE))))

  - coil: SAW_EAST
    about: Observer. The east approach was the last to be down alone.
    when: (IT and WT and not ET) or (SAW_EAST and not (IT and ET and not WT))

  - coil: SAW_PASSAGE
    about: Observer. The train changed sides over the island, and is still going away.
    when: >-
      IT and SAW_NO_RETURN and not (fell(ET) or fell(WT))
      and (SAW_PASSAGE or rose(SAW_EAST) or fell(SAW_EAST))

invariants:
  - name: island-and-motion-warn
    holds: not XR or (IT and M)
  - name: motion-restarts-ring-sustain
    about: After any motion toward the road, however short, the ring sustain runs in full.
    holds: not XR or (ET and WT) or held(M, RING_SUSTAIN) or SAW_NO_RETURN
  - name: new-train-warns-at-once
    holds: not XR or not (fell(ET) or fell(WT))
  - name: detector-proves-itself-on-each-train
    about: Also after a restart, when nothing has been seen.
    holds: not XR or SAW_MOTION or held(ET and WT and IT, T_CLEAR)
  - name: lost-input-warns
    holds: not XR or (valid(ET) and valid(WT) and valid(IT) and valid(M))
  - name: only-a-passage-skips-ring-sustain
    about: An island that drops and picks up with the train on the same side earns nothing.
    holds: not XR or (ET and WT) or held(M and IT, RING_SUSTAIN) or SAW_PASSAGE
  - name: clear-track-frees-the-road
    holds: XR or not held(ET and WT and IT and M and LIVE, max(T_CLEAR, T_LOST))
  - name: loss-of-shunt-ends-no-warning
    holds: not (rose(XR) and ET and WT) or held(ET and WT, T_CLEAR) or SAW_PASSAGE
  - name: departing-train-leaves-the-road-free
    holds: XR or not (previous(XR) and ET and WT and IT and M and LIVE)
  - name: proof-of-the-detector-expires
    holds: not (XR and held(previous(XR) and not (ET and WT), T_STAND))
  - name: detector-that-stays-up-on-the-island-earns-nothing
    holds: not (MEN and held(LIVE and M and not IT, T_SETTLE))
  - name: train-that-vanishes-keeps-its-warning
    holds: not (rose(XR) and CLEAR and previous(DUE)) or held(ET and WT, T_LOST)

alarms:
  - name: NO_MOTION_SEEN
    about: A train reached the road and the detector did not see it come.
    when: UNSEEN
    latch: true
  - name: MOTION_SEEN_LATE
    about: A train reached the road within T_FIRST of its first motion, so the detector has grown dull.
    when: fell(IT) and MEN and not held(MEN, T_FIRST) and held(LIVE and not (ET and WT), T_FIRST + T_CLEAR)
    latch: true
  - name: APPROACH_TIMED_OUT
    about: An approach stayed down long after the road was freed. A train stands there, or a rail is broken.
    when: EXPIRED
    latch: true
  - name: RELAYS_DISAGREE
    about: The island has failed, or an approach or the detector stayed up under a train.
    when: DISAGREE
    latch: true
  - name: ISLAND_BLIND
    about: A train went from one approach to the other, and the island did not see it.
    when: CLEAR and previous(ISLAND_OWED)
    latch: true
  - name: TRAIN_LOST
    about: A train vanished while it was coming.
    when: CLEAR and M and DUE
    latch: true
