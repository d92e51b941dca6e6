format: 1
about: The ballast halves at every site, which is no train.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
always: [ALARM_CODE == 0, not (line.general or XA_lights.on or XB_lights.on)]
steps:
  - {weather: bed, ballast: 4ohm, over: 5min}
  - wait: 305s
  - expect: WEATHER.SHARE > 0.85 and WEATHER.SHARE < 0.89
