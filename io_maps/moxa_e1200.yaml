# Runs ladder/examples/lamp_and_horn.yaml. Not tried on real hardware: see docs/devices.md.
# The watchdog is off from the factory. Turn it on in the web console, with every safe state off, and give
# its time as the device's 'watchdog'. Until then check warns that the outputs would stay on.
format: 1
about: A Moxa ioLogik E1212 or E1214 with its default Modbus addresses.
scan: 20ms
devices:
  box: {host: 192.0.2.12, timeout: 200ms, read_back: true}
inputs:
  BUTTON: {device: box, discrete_input: 0}
outputs:
  LAMP: {device: box, coil: 0}
  HORN: {device: box, coil: 1}
scada:
  points:
    METER: {input_register: 0}
