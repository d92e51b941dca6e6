format: 1
about: The two crossings over a slow link. The frame and the safety relays' drop-away are lengthened together.
like: multi_crossing.yaml
layout: ../sim_plant/layouts/multi_crossing_slow.yaml
scan: &scan 100ms
parameters: {SCAN: *scan, FRAME: 800ms, DROP_AWAY: 2.4s, IDLE: 2s, STALE: 5s}
