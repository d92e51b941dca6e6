format: 1
about: >-
  A known limit, measured. A train that starts from rest near the road gets only the time that it takes to get
  there. From under 1000 ft the traffic signal's queue may not have cleared, and under 300 ft the warning may be short.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
draw:
  track: {one_of: [A, B]}
  way: {one_of: [{side: +, end: west}, {side: '-', end: east}]}
  near: 300..1000
  nearest: 61..300
steps:
  - {weather: bed, ballast: 2ohm..100ohm, over: 4min..10min}
  - train: T1
    at: $track $(side)4450ft
    toward: $(track)_$end
    speed: 20mph..60mph
    length: 60ft..3000ft
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.1mph/s..0.5mph/s
    braking: 1.2mph/s..2mph/s
  - one_of:
      - [{excuse: queue_lead}, {stop: T1, at: $track $side$(near)ft}]
      - [{excuse: [queue_lead, warning_time, gate_lead]}, {stop: T1, at: $track $side$(nearest)ft}]
  - until: T1.stopped
  - wait: 0s..2min
  - {drive: T1, speed: 10mph..60mph}
  - until: road.occupied
