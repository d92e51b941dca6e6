format: 1
about: A cabinet's fan, and a lamp that shows whether the cabinet has overheated since the last reset.
inputs:
  TEMPERATURE: {type: real, about: Degrees Celsius in the cabinet}
  RESET: {about: The button that clears the lamp}
outputs: [FAN, LAMP]
rungs:
  - coil: FAN
    about: Runs from 40 degrees until the cabinet is back at 35.
    when: TEMPERATURE > 40 or (FAN and TEMPERATURE > 35)
  - block: HOTTEST
    type: PEAK
    about: A lost sensor is no reading, so it does not count.
    with: {X: "select(valid(TEMPERATURE), TEMPERATURE, -40)", R: RESET, LIMIT: 60}
  - {coil: LAMP, about: Lit from an overheat until the reset., when: HOTTEST.OVER}
invariants:
  - {name: hot-is-cooled, holds: FAN or TEMPERATURE <= 40}
