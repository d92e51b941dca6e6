format: 1
about: >-
  A train can leave a zone only by entering another. If the zone clears and no zone beyond it is occupied,
  the train has vanished, and the zone is held occupied.

inputs:
  ZONE: {about: The zone's track relay. Up while clear}
  BEYOND: {about: Every zone into which its train could have gone is clear}
  FURTHER: {default: true, about: So are those that it could have reached while the link or the controller was down}
  FOUND: {default: false, about: The vanished train has shown itself further on}
  RESET: {about: Its rising edge says that someone has seen the zone empty}

outputs: [CLEAR, HELD, LOST]

parameters:
  ENABLED: {value: true, about: "If false, CLEAR only repeats ZONE"}
  T_LOS: {value: 6s, min: 1s, max: 60s, about: A train that is missing for this long is lost}

rungs:
  - coil: VANISHES
    about: The zone was last seen occupied, it is clear, and its train is nowhere beyond.
    when: OCCUPIED and valid(ZONE) and ZONE and BEYOND and (FURTHER or rose(ZONE))

  - coil: OCCUPIED
    about: The last reading that could be trusted. It outlasts a lost link and a restart, as an edge would not.
    when: select(valid(ZONE), not ZONE, OCCUPIED)
    retain: true

  - coil: HELD
    about: A train vanished here, or may have while nothing was stored. It is forgotten when it shunts again.
    when: >-
      ENABLED and (VANISHES or SYS.RETAINED_STALE
      or (HELD and not (rose(RESET) or (valid(ZONE) and (FOUND or not ZONE)))))
    retain: true

  - coil: LOST
    about: The train has been missing too long to say where it is. The next shunt may be another train's.
    when: held(HELD, T_LOS) or (LOST and not rose(RESET))
    retain: true

  - {coil: CLEAR, when: ZONE and not HELD, about: The track relay as the logic should see it}

invariants:
  - name: vanished-train-keeps-its-zone
    holds: not (ENABLED and rose(ZONE) and BEYOND and CLEAR)
  - name: train-that-vanished-unseen-keeps-its-zone
    holds: not (ENABLED and fell(OCCUPIED) and BEYOND and FURTHER and CLEAR)
  - name: only-a-reset-or-a-shunt-lets-go
    holds: not (ENABLED and fell(HELD) and CLEAR) or rose(RESET) or FOUND
  - name: stale-start-holds-the-zone
    holds: not (ENABLED and SYS.RETAINED_STALE and CLEAR)

alarms:
  - {name: TRAIN_VANISHED, when: HELD, latch: true, about: A zone cleared with no train in the next}
