format: 1
about: >-
  Keeps a train in mind while its site cannot see: through a lost link, a stall or a restart. Track that reads
  empty afterwards may be a train that has lost its shunt, so it is believed only after a time.

inputs:
  TR: {about: The track relay. Up while nothing shunts the rails in range}
  SAMPLED: {about: The site's samples have come. Up for one scan}
  FRESH: {about: TR follows the rails. Down after a start until it does}
  RESET: {about: The maintainer's reset}

outputs: [LOS_STICK]

parameters:
  LOSS_OF_SHUNT: {value: 30s, about: How long the site must have watched again}
  BLIND_TIME: {value: 10s, about: With no samples for this long a train may have come into range unseen}

rungs:
  - coil: TRAIN_STICK
    about: A train is in range. It is slow to release, so that one at the edge does not wear the disk.
    when: not TR
    release: 5s
    retain: true
  - {coil: BLIND, when: not SAMPLED, pickup: BLIND_TIME, about: The site has gone unvisited}
  - {coil: LOS_TIMER, when: FRESH, pickup: LOSS_OF_SHUNT, about: It has watched without a break for long enough}
  - coil: LOS_STICK
    about: The loss-of-shunt stick. A train may be in range that the site does not show.
    when: (not FRESH and (TRAIN_STICK or BLIND)) or (LOS_STICK and not (LOS_TIMER or RESET))
    retain: true

invariants:
  - name: a-train-is-not-forgotten-while-unwatched
    holds: FRESH or LOS_STICK or not previous(TRAIN_STICK) or held(TR, 5s)
  - name: only-an-unbroken-watch-or-a-reset-releases
    holds: not fell(LOS_STICK) or RESET or held(FRESH, LOSS_OF_SHUNT)
