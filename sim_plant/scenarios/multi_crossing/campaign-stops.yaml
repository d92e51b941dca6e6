format: 1
about: >-
  A train stops short of the two crossings or between them, stands while the weather changes, and goes on.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
draw:
  side:
    one_of:
      - {start: 2300m, ahead: main_west, short: 30m..1300m, last: XA}
      - {start: -2000m, ahead: main_east, short: -1000m..270m, last: XB}
steps:
  - {weather: bed, ballast: 4ohm..16ohm, over: 5min..10min}
  - {train: T1, at: $start, toward: $ahead, speed: 50km/h..110km/h, length: 20m..600m, acceleration: 0.1m/s2..0.3m/s2}
  - {stop: T1, at: $short}
  - until: T1.stopped
  - wait: 0s..45s
  - {drive: T1, speed: 40km/h..130km/h}
  - until: $(last)_road.occupied
