format: 1
like: multi_crossing.yaml
tables: ../../ladder/multi_crossing_two_tracks.yaml
