format: 1
about: A standing train keeps a downpour from being followed. Once it has gone that is an alarm, which resets.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 12s
steps:
  - {train: T1, at: 2300m, toward: main_west, speed: 140km/h, length: 100m, acceleration: 3m/s2, braking: 3m/s2}
  - {stop: T1, at: 100m}
  - until: T1.stopped
  - {weather: bed, ballast: 2ohm, over: 20s}
  - wait: 20s
  - {drive: T1, speed: 140km/h}
  - {expect: CAUSE == 5 and line.general and XA_lights.on and XB_lights.on, within: 80s}
  - for turn in 1..2:
      - request: {RESET: true}
      - wait: 5s
  - {expect: XA_safety.up and XB_safety.up and ALARM_CODE == 0 and not line.general, within: 25s}
  - expect: WEATHER.SHARE < 0.8
