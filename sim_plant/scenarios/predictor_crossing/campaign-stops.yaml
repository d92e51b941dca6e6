format: 1
about: >-
  A train stops on the approach, stands while the weather changes, and starts again. From under 1000 ft it may
  reach the road before the traffic signal's queue has cleared.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
draw:
  track: {one_of: [A, B]}
  side:
    one_of:
      - {start: 4450ft, end: west, near: 400ft..1000ft, far: 1000ft..2900ft}
      - {start: -4450ft, end: east, near: -1000ft..-400ft, far: -2900ft..-1000ft}
steps:
  - {weather: bed, ballast: 2ohm..20ohm, over: 4min..10min}
  - train: T1
    at: $track $start
    toward: $(track)_$end
    speed: 20mph..45mph
    length: 60ft..3000ft
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.1mph/s..0.5mph/s
    braking: 1mph/s..2mph/s
  - one_of:
      - [{excuse: queue_lead}, {stop: T1, at: $track $near}]
      - {stop: T1, at: $track $far}
  - until: T1.stopped
  - wait: 0s..60s
  - {drive: T1, speed: 15mph..60mph}
  - until: road.occupied
