format: 1
about: Normal is requested and the switch lies normal. The gate opens for the train and closes behind it.
ladder: ../../../ladder/turnout.yaml
map: ../../../io_maps/turnout.yaml
layout: ../../layouts/turnout.yaml
initial: {KEY_AUTO: true}
settle: 40s
steps:
  - request: {SCADA_N: true}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 5s}
  - {train: T1, at: approach -583m, toward: toe, speed: 60km/h}
  - {expect: GATE_A and not (ALIGN_N or ALIGN_X or FAULT), within: 0.4s, for: 34.5s}
  - {until: not Z3U, within: 1s}
  - {expect: not (GATE_A or ALIGN_N or ALIGN_X or FAULT), for: 25s}
  - expect: Z4U.occupied and HEALTH_OK
