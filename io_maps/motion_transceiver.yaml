format: 1
about: The motion crossing's hut, with a digitiser in place of the inputs M and IT.
like: motion_crossing.yaml
layout: ../sim_plant/layouts/motion_transceiver.yaml
scan: 100ms  # two to a burst
parameters:
  RING_SUSTAIN: 40s
  CARRIER: 164Hz
  CLEAR_LEVEL: 20000  # RECEIVER.SIGNAL.LEVEL with the track empty, on a dry day
  ISLAND_LEVEL: 1800  # a quarter over what a 0.06 ohm shunt on the road leaves
inputs:
  WAVE: {device: hut, input_register: 1, as: int16, burst: 400, counter: 0}
  ET, WT: {device: hut, discrete_input: 0}
  GATES_UP, GATES_DOWN: {device: hut, discrete_input: 3}
  LAMP_L_LIT, LAMP_R_LIT, BELL_HEARD, MAINS_ON, BATTERY_OK, TEST: {device: hut, discrete_input: 6}
