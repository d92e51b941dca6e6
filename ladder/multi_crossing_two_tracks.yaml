format: 1
about: One road over two tracks. Each track has its own sites, and the road has one word.
like: multi_crossing.yaml

tables:
  SITES: |
    site | coupler | track | at
    AA1  | 1       | one   | -1000m
    A1   | 2       | one   | 0m
    BB1  | 3       | one   | 1000m
    AA2  | 4       | two   | -1000m
    A2   | 5       | two   | 0m
    BB2  | 6       | two   | 1000m
  CROSSINGS: |
    crossing | word | common | sites | announced_by
    XA       | 1    | COMMON | A1 A2 | AA1 BB1 AA2 BB2
  READERS: AA1 BB2
  CALIBRATION: [tables/multi_crossing_two_tracks.csv]
  FRAME: 240ms
  DROP_AWAY: 800ms
  TRACKS: |
    track | start  | length
    one   | -2200m | 4400m
    two   | -2200m | 4400m
