format: 1
about: A scissors crossover. The zones meet at the diamond, so a train that is on it is in both.
tables:
  ENDS: |
    end | normal | reverse
    1   | upper  | down
    2   | lower  | down
    3   | lower  | up
    4   | upper  | up
tracks:
  from_a: {from: A, to: toe1, start: -1000m, length: 1020m}
  upper: {from: toe1, to: toe4, start: 20m, length: 60m}
  to_b: {from: toe4, to: B, start: 80m, length: 340m}
  from_d: {from: D, to: toe3, start: -1000m, length: 1020m}
  lower: {from: toe3, to: toe2, start: 20m, length: 60m}
  to_c: {from: toe2, to: C, start: 80m, length: 340m}
  down: {from: toe1, to: toe2, start: 20m, length: 60m}
  up: {from: toe3, to: toe4, start: 20m, length: 60m}
equipment:
  - {track_circuit: Z1U, covers: from_a -700m to -300m}
  - {track_circuit: Z2U, covers: from_a -300m to 0m}
  - zone: Z3U
    covers: [from_a 0m to 20m, upper 20m to 80m, down 20m to 50m, up 50m to 80m, to_b 80m to 100m]
  - {track_circuit: Z4U, covers: to_b 100m to 400m}
  - {track_circuit: Z6U, covers: from_d -700m to -300m}
  - {track_circuit: Z7U, covers: from_d -300m to 0m}
  - zone: Z8U
    covers: [from_d 0m to 20m, lower 20m to 80m, up 20m to 50m, down 50m to 80m, to_c 80m to 100m]
  - {track_circuit: Z5U, covers: to_c 100m to 400m}
  - {signal: GATE_A, at: from_a 0m, toward: toe1, reach: 700m, requests: {upper: TRAIN_N, down: TRAIN_X},
     protects: true, one_train: {upper: BUTTON_N, down: BUTTON_X}, standing: {upper: SCADA_N, down: SCADA_X}}
  - {signal: GATE_B, at: from_d 0m, toward: toe3, reach: 700m, requests: {lower: TRAIN_N_B, up: TRAIN_X_B},
     protects: true, one_train: {lower: BUTTON_N_B, up: BUTTON_X_B}, standing: {lower: SCADA_N_B, up: SCADA_X_B}}
  - for ENDS:
      - {switch: SW$end, at: toe$end, normal: $normal, reverse: $reverse,
         to_normal: ALIGN_N, to_reverse: ALIGN_X, lies_normal: SW$(end)N, lies_reverse: SW$(end)X}
