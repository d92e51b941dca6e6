format: 1
about: Uses a train's transmitter to catch a train that the track circuits at a gate do not see.

inputs:
  HEARD: {about: A train asks for a route. It must be heard only from the outer approach to the gate}
  APPROACH: {about: Both approach zones are clear}
  ZONE: {about: The switch zone is clear}
  RESET: {about: Its rising edge says that someone has seen the zones empty}

outputs: [UNSEEN]

parameters:
  T_LOS: {value: 6s, min: 1s, max: 60s, about: The longest that a train may go unseen}

rungs:
  - coil: DUE
    about: A train has been heard, and has yet to show in the switch zone.
    when: HEARD or (DUE and ZONE and not rose(RESET))

  - coil: UNSEEN
    about: It is heard on a clear approach, or has gone silent at the gate and not come out behind it.
    when: held(DUE and (APPROACH or not HEARD), T_LOS) or (UNSEEN and not rose(RESET))
    retain: true
