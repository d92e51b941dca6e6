format: 1
about: A silent device's inputs take their safe values, and come back with it.
ladder: ../ladder.yaml
map: ../io_map.yaml
initial: {TEMPERATURE: 20}
settle: 1s
steps:
  - lose_link: cabinet
  - {expect: TEMPERATURE == 120 and not LAMP, within: 1s}
  - restore_link: cabinet
  - {expect: TEMPERATURE == 20 and not FAN, within: 1s}
