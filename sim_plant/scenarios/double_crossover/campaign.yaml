format: 1
about: >-
  A train from each side asks for either route. In four runs of five something fails, at any moment from before
  the first train until after the slowest. No switch may move under a train or lead it astray, no zone may hold
  two, and no gate may open into occupied track.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
draw:
  end: 1..4
  # The slowest pair is through in 8 min, and most in 4, so more of the faults come in that time.
  moment: {one_of: [0s..240s, 0s..480s]}
  lasts: {one_of: [0.1s..5s, 5s..300s]}
  zone: {one_of: [Z1U, Z2U, Z3U, Z4U, Z5U, Z6U, Z7U, Z8U]}
  victim: {one_of: [{train: A, heard: TRAIN_N or TRAIN_X}, {train: B, heard: TRAIN_N_B or TRAIN_X_B}]}
steps:
  - meanwhile:
      - wait: 1s..60s
      - train: A
        at: from_a -720m
        toward: toe1
        via: {one_of: [upper, down]}
        speed: 20km/h..60km/h
        length: 15m..400m
        braking: 0.8m/s2..1.2m/s2
  - meanwhile:
      - wait: 1s..60s
      - train: B
        at: from_d -720m
        toward: toe3
        via: {one_of: [lower, up]}
        speed: 20km/h..60km/h
        length: 15m..400m
        braking: 0.8m/s2..1.2m/s2
  - one_of:
      - {until: A.gone and B.gone, within: 10min, timed: both_through}
      - - excuse: kept_waiting
        - wait: $moment
        - one_of:
            - {fault: broken_rail, on: $zone, for: $lasts}
            - {fault: {one_of: [jammed, stalls, lost_detection]}, on: SW$end, for: $lasts}
            - {fault: false_detection, on: SW$end, value: {one_of: [normal, reverse]}, for: $lasts}
            - {lose_link: {one_of: [hut, machine]}, for: $lasts}
            - {controller: {one_of: [kill, stall]}, for: $lasts}
        - wait: 8min
      - # A gate cannot close behind a train that does not shunt. 'measures' bounds how late it may be.
        - excuse: [kept_waiting, clear_into_occupied]
        - until: $heard
        - wait: $moment
        - one_of:
            - {fault: loss_of_shunt, on: $zone, for: 0.1s..5s}
            - {fault: loss_of_shunt, on: $train, for: 0.1s..5s}
            - {fault: poor_shunt, on: $train, value: 0.1s..5s, for: $lasts}
        - wait: 8min
    weights: [1, 2, 2]
measures:
  clear_into_occupied: {max: 6s}
