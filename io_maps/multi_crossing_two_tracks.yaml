format: 1
like: multi_crossing.yaml
layout: ../sim_plant/layouts/multi_crossing_two_tracks.yaml
tables: ../ladder/multi_crossing_two_tracks.yaml
scan: &scan 40ms
parameters: {SCAN: *scan}
