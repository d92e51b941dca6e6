format: 1
about: >-
  A train that runs steadily, and starts to gain speed about when the traffic signal is due to be preempted.
  With QUEUE_TIME at 0s, many reach the road before the queue has cleared.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
draw:
  track: {one_of: [A, B]}
  band:
    one_of:
      - {steady: 15mph..25mph, opens_up: 800ft..1900ft}
      - {steady: 25mph..40mph, opens_up: 1500ft..3200ft}
      - {steady: 40mph..55mph, opens_up: 2400ft..4000ft}
steps:
  - {weather: bed, ballast: 2ohm..20ohm, over: 4min..10min}
  - train: T1
    at: $track 4450ft
    toward: $(track)_west
    speed: $steady
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.4mph/s..0.5mph/s
  - {reach: T1, at: $track $opens_up}
  - {drive: T1, speed: 60mph}
  - until: road.occupied
