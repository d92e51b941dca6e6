# Runs ladder/examples/lamp_and_horn.yaml. Not tried on real hardware: see docs/devices.md.
# The board has no watchdog, so check warns that its relays would stay on. Feed them through an outside
# relay that drops when the heartbeat stops. Wire the heartbeat to a solid-state output if you have one.
format: 1
about: A Waveshare 8-channel relay board on RS-485. It has no inputs, so the button is SCADA's.
scan: 20ms
heartbeat: 1s
devices:
  board: {serial: /dev/ttyUSB0, baud: 9600, unit: 1, poll: 100ms, timeout: 100ms,
          profile: wayside:waveshare_relay, read_back: true}
outputs:
  LAMP: {device: board, coil: 0}
  HORN: {device: board, coil: 1}
  SYS.HEARTBEAT: {device: board, coil: 7}
scada:
  points:
    METER: {input_register: 0}
    BUTTON: {coil: 0, writable: 2s}
