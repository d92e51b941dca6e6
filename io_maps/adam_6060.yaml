# Runs ladder/examples/lamp_and_horn.yaml. Not tried on real hardware: see docs/devices.md.
# The host idle time is set only in the vendor's utility. Leave every fail-safe box unticked, since a ticked
# output goes ON, and give the time as the device's 'watchdog'. Any client feeds it, even a browser.
format: 1
about: An Advantech ADAM-6060 with its default Modbus addresses.
scan: 20ms
devices:
  box: {host: 192.0.2.13, unit: 1, timeout: 200ms, read_back: true}
inputs:                         # read as coils; a closed dry contact reads 0
  BUTTON: {device: box, ref: 00001, invert: true}
outputs:
  LAMP: {device: box, ref: 00017}
  HORN: {device: box, ref: 00018}
scada:
  points:
    METER: {input_register: 0}
