format: 1
about: One controller gives two crossings the same warning, and then finds a fault in its own output.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 11s
# The safety relays of this layout hold for longer, since a demo's clock is faster than its scans.
parameters: {FRAME: 400ms, DROP_AWAY: 2.4s, RELAY_TIME: 150ms, STALE: 10s}
show: [BB.TRAIN, B.TRAIN, A.TRAIN, XB.CLEAR, XA.CLEAR, XB_lights.on, XA_lights.on, XB_gates.down, XA_gates.down,
       XB_road.occupied, XA_road.occupied, IDENTITY, A.LENGTH, ALARM_CODE]
steps:
  - train: T4711
    at: 2300m
    toward: main_west
    speed: 100km/h
    length: 200m
    about: A train comes from the east. The start section BB finds its speed, and B and A are visited faster.
  - {until: BB.OVER}
  - until: not XB.CLEAR
    about: Each crossing's word is left out of the frame 30 s before the train, and its safety relay drops.
  - until: XA_road.occupied
  - {expect: XA.CLEAR and XB.CLEAR, within: 20s, about: Each clears once the tail has passed it}
  - fault: stuck_up
    on: XB_relay
    about: B's decoder relay sticks. Its read-back contact shows that, so B warns, with the alarm code 26.
  - {expect: ALARM_CODE == 26 and XB_lights.on, within: 5s}
measures:
  warning_time: {min: 27s}
