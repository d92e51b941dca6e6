format: 1
about: >-
  A train that runs steadily, and starts to gain speed about when preemption or the warning is due.
  With QUEUE_TIME at 0s, many reach the road before the queue has cleared.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
draw:
  track: {one_of: [A, B]}
  way: {one_of: [{side: +, end: west}, {side: '-', end: east}]}
  band:
    one_of:
      - {steady: 10mph..15mph, opens_up: 300..1500}
      - {steady: 15mph..25mph, opens_up: 500..2200}
      - {steady: 25mph..40mph, opens_up: 900..3400}
      - {steady: 40mph..60mph, opens_up: 1500..4400}
steps:
  - {weather: bed, ballast: 2ohm..100ohm, over: 4min..10min}
  - train: T1
    at: $track $(side)4450ft
    toward: $(track)_$end
    speed: $steady
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.4mph/s..0.5mph/s
  - {reach: T1, at: $track $side$(opens_up)ft}
  - {drive: T1, speed: 60mph}
  - until: road.occupied
