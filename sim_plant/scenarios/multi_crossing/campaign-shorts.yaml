format: 1
about: >-
  A short arises anywhere, under a train or just behind it, and so passes for that train standing. A second train
  follows from either end.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
draw:
  place: -1900..1900
  side:
    one_of:
      - {start: 2400m, ahead: main_west, last: XA}
      - {start: -2100m, ahead: main_east, last: XB}
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m}
  - {reach: T1, at: $(place)m}
  - wait: 0s..7s
  - {fault: shunt, on: A_coupler, value: $(place)m}
  - until: T1.gone
  - {train: T2, at: $start, toward: $ahead, speed: 20km/h..130km/h, length: 20m..800m}
  - until: $(last)_road.occupied
