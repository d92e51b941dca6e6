format: 1
about: The fan follows the temperature, and the lamp remembers an overheat.
ladder: ../ladder.yaml
map: ../io_map.yaml
initial: {TEMPERATURE: 20}
settle: 1s
steps:
  - expect: not FAN and not LAMP
  - set: {TEMPERATURE: 65}
  - {expect: FAN and LAMP, within: 200ms}
  - set: {TEMPERATURE: 30}
  - {expect: not FAN and LAMP and HOTTEST.PEAK == 65, within: 200ms, for: 10s}
  - set: {RESET: true}
  - {expect: not LAMP, within: 200ms}
