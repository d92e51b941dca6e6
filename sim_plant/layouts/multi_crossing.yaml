format: 1
about: Couplers, converter, decoder and crossings, as the ladder's tables list them. Distances grow eastward.
tables: ../../ladder/multi_crossing.yaml
tracks:
  for TRACKS:
    $track: {from: $(track)_west, to: $(track)_east, start: $start, length: $length}
equipment:
  - {track_bed: bed, ballast: 8ohm}
  - {converter: converter, address: COUPLER, read: READ, check: CHECK,
     sample: SAMPLE, selection: SELECTION, count: COUNT}
  - for SITES:
      - {coupler: $(site)_coupler, number: $coupler, at: $track $at, on: bed}
  - for SITES where site has $READERS:
      - {identity_reader: $(site)_reader, at: $track $at, drives: $(site)_IDENTITY}

  - {decoder: decoder, word: WORD, held: WORD_HELD}
  - {decoder_relay: common_relay, in: decoder, word: 11111, contact: COMMON_UP}
  - {decoder_relay: repeater_relay, in: decoder, repeats: common_relay, contact: REPEATER_UP}
  - {alarm_line: line, common: common_relay, healthy: GENERAL_OK, drop_away: $DROP_AWAY}

  - for CROSSINGS:
      - for WORDS where number has $word:
          - {decoder_relay: $(crossing)_relay, in: decoder, word: $bits, contact: $(crossing)_UP}
      - {safety_relay: $(crossing)_safety, common: $(common)_relay, own: $(crossing)_relay, drop_away: $DROP_AWAY,
         gates: $(crossing)_gates, raise: $(crossing)_raise,
         left_off: $(crossing)_left, right_off: $(crossing)_right, bell_off: $(crossing)_quiet}
      - road: $(crossing)_road
        covers:
          - for SITES where site has $sites: [$track $at to $at]
      - {lights: $(crossing)_lights, guards: $(crossing)_road, left_off: $(crossing)_left, right_off: $(crossing)_right,
         left_lit: $(crossing)_LAMP_L_LIT, right_lit: $(crossing)_LAMP_R_LIT}
      - {bell: $(crossing)_bell, guards: $(crossing)_road, off: $(crossing)_quiet, heard: $(crossing)_BELL_HEARD}
      - {gates: $(crossing)_gates, guards: $(crossing)_road, raise: $(crossing)_raise,
         up: $(crossing)_GATES_UP, down: $(crossing)_GATES_DOWN}
      - {power_supply: $(crossing)_supply, supplies: $(crossing)_road,
         mains: $(crossing)_MAINS_ON, battery: $(crossing)_BATTERY_OK}
      - {test_switch: $(crossing)_TEST}
