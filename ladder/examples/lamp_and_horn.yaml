format: 1
about: A button, a lamp and a horn, for trying out an I/O module. Each module's map in io_maps/ runs it.
inputs:
  BUTTON: {default: false, about: Pressed}
  LEVEL: {type: real, default: 0, about: An analog input in percent}
outputs: [LAMP, HORN, METER]
parameters:
  HOLD: {value: 5s, min: 0s, max: 10min, about: How long the lamp stays lit}
rungs:
  - coil: LAMP
    about: Lit while the button is pressed, and for HOLD after.
    when: BUTTON
    release: HOLD
  - coil: HORN
    about: Sounds while the level is high.
    when: LEVEL > 90
  - register: METER
    about: Repeats the level.
    value: min(max(LEVEL, 0), 100)
