format: 1
about: With no train the sites are visited in turn, one relay at a time, and every word is sent.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
always:
  - not (XA_lights.on or XB_lights.on or line.general or converter.clashed)
  - ALARM_CODE == 0 and not (AA.BAD_RATIO or A.BAD_RATIO or B.BAD_RATIO or BB.BAD_RATIO)
steps:
  - wait: 10min
  - order: [WORD == 31, WORD == 24, WORD == 20]
  - for site in AA A B BB:
      - expect: $(site)_coupler.interval > 1.5 and $(site)_coupler.longest_interval <= 2
