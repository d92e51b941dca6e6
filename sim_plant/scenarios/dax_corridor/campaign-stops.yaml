format: 1
about: >-
  A train stops short of the first crossing, stands while the weather changes, and goes on over all four.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
parameters: {PSO: $overlay}
settle: 28s
draw:
  overlay: {one_of: [true, false]}
  side:
    one_of:
      - {start: 4850ft, ahead: west, short: 2200ft..3800ft, last: X1}
      - {start: -3050ft, ahead: east, short: -2000ft..-400ft, last: X4}
steps:
  - {weather: bed, ballast: 2ohm..10ohm, over: 4min..10min}
  - train: T1
    at: $start
    toward: $ahead
    speed: 20mph..35mph
    length: 60ft..2000ft
    shunt: 0.001ohm..0.06ohm
    acceleration: 0.1mph/s..0.5mph/s
    braking: 1mph/s..2mph/s
  - {stop: T1, at: $short}
  - until: T1.stopped
  - wait: 0s..60s
  - {drive: T1, speed: 15mph..60mph}
  - until: $(last)_road.occupied
