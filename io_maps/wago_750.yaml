# Runs ladder/examples/lamp_and_horn.yaml. Not tried on real hardware: see docs/devices.md.
format: 1
about: A WAGO 750-352 with a digital and a 0-10 V terminal each way. The controller arms its watchdog.
scan: 20ms
devices:
  rack: {host: 192.0.2.10, timeout: 200ms, profile: wayside:wago_750, watchdog: 1s, read_back: true}
inputs:                         # digital and analog channels are counted apart, each from 0
  BUTTON: {device: rack, discrete_input: 0}
  LEVEL: {device: rack, input_register: 0, as: int16, scale: 0.00305185, safe: 100}
outputs:
  LAMP: {device: rack, coil: 0}
  HORN: {device: rack, coil: 1}
  METER: {device: rack, holding_register: 0, as: int16, scale: 0.00305185}
