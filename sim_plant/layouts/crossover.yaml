format: 1
about: A crossover leads from the upper track to the lower. Distances are from the gates; line speed is 60 km/h.
tracks:
  from_a: {from: A, to: toe1, start: -1000m, length: 1020m}
  upper: {from: toe1, to: B, start: 20m, length: 400m}
  cross: {from: toe1, to: toe2, start: 20m, length: 60m}
  from_d: {from: D, to: toe2, start: -1000m, length: 1080m}
  lower: {from: toe2, to: C, start: 80m, length: 340m}
equipment:
  - {track_circuit: Z1U, covers: from_a -700m to -300m}
  - {track_circuit: Z2U, covers: from_a -300m to 0m}
  - {zone: Z3U, covers: [from_a 0m to 20m, upper 20m to 100m, cross 20m to 50m]}
  - {track_circuit: Z4U, covers: upper 100m to 400m}
  - {track_circuit: Z6U, covers: from_d -700m to -300m}
  - {track_circuit: Z7U, covers: from_d -300m to 0m}
  - {zone: Z8U, covers: [from_d 0m to 80m, cross 50m to 80m, lower 80m to 100m]}
  - {track_circuit: Z5U, covers: lower 100m to 400m}
  - {signal: GATE_A, at: from_a 0m, toward: toe1, reach: 700m, requests: {upper: TRAIN_N, cross: TRAIN_X},
     protects: true, one_train: {upper: BUTTON_N, cross: BUTTON_X}, standing: {upper: SCADA_N, cross: SCADA_X}}
  - {signal: GATE_B, at: from_d 0m, toward: toe2, protects: true}
  - {switch: SW1, at: toe1, normal: upper, reverse: cross,
     to_normal: ALIGN_N, to_reverse: ALIGN_X, lies_normal: SW1N, lies_reverse: SW1X}
  - {switch: SW2, at: toe2, normal: from_d, reverse: cross,
     to_normal: ALIGN_N, to_reverse: ALIGN_X, lies_normal: SW2N, lies_reverse: SW2X}
