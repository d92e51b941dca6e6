format: 1
about: >-
  A train can leave a zone only by entering another. If the zone clears and no zone beyond it is occupied,
  the train has vanished, and the zone is held occupied.

inputs:
  ZONE: {about: The zone's track relay. Up while clear}
  BEYOND: {about: Every zone into which its train could have gone is clear}
  RESET: {about: Its rising edge says that someone has seen the zone empty}

outputs: [CLEAR]

parameters:
  ENABLED: {value: true, about: "If false, CLEAR only repeats ZONE"}

rungs:
  - coil: HELD
    about: A train vanished here. It is forgotten when it shunts the zone again, and not by a lost link.
    when: ENABLED and ((rose(ZONE) and BEYOND) or (HELD and not rose(RESET) and not fell(ZONE)))
    retain: true

  - {coil: CLEAR, when: ZONE and not HELD, about: The track relay as the logic should see it}

invariants:
  - name: vanished-train-keeps-its-zone
    holds: not (ENABLED and rose(ZONE) and BEYOND and CLEAR)
  - name: only-a-reset-or-a-shunt-lets-go
    holds: not (ENABLED and fell(HELD) and CLEAR) or rose(RESET)

alarms:
  - {name: TRAIN_VANISHED, when: HELD, latch: true, about: A zone cleared with no train in the next}
