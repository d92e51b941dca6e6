format: 1
about: >-
  Waveshare Modbus RTU Relay, 8 channels, made since September 2021. Not tried on real hardware. No
  watchdog is documented, so take it that the relays stay as they are when the controller dies.
outputs:                        # higher addresses are commands that switch or toggle every relay
  - {coil: 0, count: 8}
read_blocks:
  - {coil: 0, count: 8}
