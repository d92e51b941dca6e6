# Runs ladder/examples/lamp_and_horn.yaml. Not tried on real hardware: see docs/devices.md.
format: 1
about: A Beckhoff BK9000 with a digital and a two-channel 0-10 V terminal each way. The controller arms its watchdog.
scan: 20ms
devices:
  rack: {host: 192.0.2.11, timeout: 200ms, profile: wayside:beckhoff_bk9000, watchdog: 1s, read_back: true}
# An analog channel takes two words, with its value in the second, and takes them in both images.
# Here the input terminal comes first, so the output terminal starts at word 4.
inputs:
  BUTTON: {device: rack, discrete_input: 0}
  LEVEL: {device: rack, input_register: 1, as: int16, scale: 0.00305185, safe: 100}
outputs:
  LAMP: {device: rack, coil: 0}
  HORN: {device: rack, coil: 1}
  METER: {device: rack, holding_register: 0x0805, as: int16, scale: 0.00305185}
