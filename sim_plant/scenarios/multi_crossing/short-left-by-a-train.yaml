format: 1
about: >-
  A short arises under a train, and reads as that train standing beyond the start section. The next train, which
  it screens, closes both roads as soon as it shows.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 130km/h, length: 200m}
  - {reach: T1, at: 1100m}
  - {fault: shunt, on: A_coupler, value: 1200m}
  - until: T1.gone
  - {train: T2, at: 2400m, toward: main_west, speed: 130km/h, length: 200m}
  - until: XA_road.occupied
  - expect: BB.STANDING.SCREENED
measures:
  warning_time: {min: 25s}
