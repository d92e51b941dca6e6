format: 1
about: >-
  A train from each side asks for either route at a random moment. In two runs of three something fails
  meanwhile. No switch may move under a train or lead it astray, and no zone may hold two.
ladder: ../../../ladder/double_crossover.yaml
map: ../../../io_maps/double_crossover.yaml
layout: ../../layouts/double_crossover.yaml
initial: {KEY_AUTO: true}
settle: 40s
draw:
  end: 1..4
  moment: 0s..70s
steps:
  - train: A
    at: from_a -720m
    toward: toe1
    via: {one_of: [upper, down]}
    speed: 20km/h..60km/h
    length: 15m..400m
    braking: 0.8m/s2..1.2m/s2
  - meanwhile:
      - wait: 0s..40s
      - train: B
        at: from_d -720m
        toward: toe3
        via: {one_of: [lower, up]}
        speed: 20km/h..60km/h
        length: 15m..400m
        braking: 0.8m/s2..1.2m/s2
  - one_of:
      - {until: A.gone and B.gone, within: 10min, timed: both_through}
      - - wait: $moment
        - excuse: kept_waiting
        - one_of:
            - {fault: loss_of_shunt, on: A, for: 0.1s..5s}
            - {fault: poor_shunt, on: A, value: 0.1s..2s, for: 5s..40s}
            - {fault: broken_rail, on: {one_of: [Z1U, Z2U, Z3U, Z4U, Z5U, Z6U, Z7U, Z8U]}, for: 0.1s..30s}
            - {fault: {one_of: [jammed, stalls, lost_detection]}, on: SW$end, for: 0.1s..30s}
            - {fault: false_detection, on: SW$end, value: {one_of: [normal, reverse]}, for: 0.1s..30s}
            - {lose_link: {one_of: [hut, machine]}, for: 0.1s..20s}
            - [{controller: kill}, {wait: 0s..20s}, {controller: start}]
        - wait: 4min
    weights: [1, 2]
