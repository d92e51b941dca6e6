format: 1
about: >-
  A train stops 1000 ft or more from the road, stands while the weather changes, and starts again. In most runs
  something fails meanwhile.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
draw:
  track: {one_of: [A, B]}
  way: {one_of: [{side: +, end: west}, {side: '-', end: east}]}
  band:  # no faster than it can stop from
    one_of:
      - {out: 1000..2400, speed: 10mph..60mph}
      - {out: 2400..3600, speed: 10mph..40mph}
      - {out: 3600..4400, speed: 10mph..20mph}
  lasts: {one_of: [0.2s..10s, 10s..3min]}
steps:
  - {weather: bed, ballast: 2ohm..100ohm, over: 4min..10min}
  - train: T1
    at: $track $(side)4690ft
    toward: $(track)_$end
    speed: $speed
    length: 60ft..3000ft
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.1mph/s..0.5mph/s
    braking: 1.2mph/s..2mph/s
  - meanwhile:
      - wait: 0s..4min
      - one_of:
          - []
          - {fault: {one_of: [frozen, dead, crossed]}, on: $(track)_feed, for: $lasts}
          - {fault: {one_of: [broken_rail, test_shunt]}, on: $(track)_feed, value: -4400ft..4400ft, for: $lasts}
          - {fault: {one_of: [broken_rail, loss_of_shunt]}, on: $(track)_IT, for: $lasts}
          - {fault: poor_shunt, on: T1, value: 0.2s..5s, for: $lasts}
          - {fault: loss_of_shunt, on: T1, for: 0.2s..5s}
          - [{until: T1.gone or $(track).INNER_ZONE}, {fault: loss_of_shunt, on: T1, for: 5s..90s}]
          - [{excuse: gate_delay}, {lose_link: hut, for: $lasts}]
          - [{excuse: gate_delay}, {controller: {one_of: [kill, stall]}, for: $lasts}]
        weights: [1, 1, 3, 1, 1, 1, 1, 1, 1]
  - {stop: T1, at: $track $side$(out)ft}
  - until: T1.stopped
  - wait: 0s..2min
  - {drive: T1, speed: 10mph..60mph}
  - until: road.occupied
