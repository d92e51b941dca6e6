# Runs ladder/examples/lamp_and_horn.yaml. Not tried on real hardware: see docs/devices.md.
# The watchdog is off from the factory, and outputs hold their last state when the link drops. Turn it on
# in the coupler, and give its time as the device's 'watchdog'.
format: 1
about: A Phoenix Contact AXL F BK ETH with digital input and output modules.
scan: 20ms
devices:
  rack: {host: 192.0.2.14, timeout: 200ms}
# Digital points are bits of registers. The words depend on the order of the modules: check them with
# `wayside io`.
inputs:
  BUTTON: {device: rack, input_register: 8000, bit: 0}
outputs:                        # the register is written whole, with its other bits 0
  LAMP: {device: rack, holding_register: 9000, bit: 0}
  HORN: {device: rack, holding_register: 9000, bit: 1}
scada:
  points:
    METER: {input_register: 0}
