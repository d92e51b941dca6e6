format: 1
about: Ten crossings on one register, which is all that it can serve.
like: multi_crossing.yaml

tables:
  SITES: |
    site | coupler | track | at
    AA   | 1       | main  | -1000m
    A    | 2       | main  | 0m
    B    | 3       | main  | 300m
    C    | 4       | main  | 600m
    D    | 5       | main  | 800m
    E    | 6       | main  | 1200m
    F    | 7       | main  | 1500m
    G    | 8       | main  | 2000m
    H    | 9       | main  | 2200m
    I    | 10      | main  | 2500m
    J    | 11      | main  | 2800m
    JJ   | 12      | main  | 3800m
  CROSSINGS: |
    crossing | word | common   | sites | announced_by
    XA       | 1    | COMMON   | A     | AA
    XB       | 2    | REPEATER | B     | AA
    XC       | 3    | COMMON   | C     | AA
    XD       | 4    | REPEATER | D     | AA
    XE       | 5    | COMMON   | E     |
    XF       | 6    | REPEATER | F     |
    XG       | 7    | COMMON   | G     | JJ
    XH       | 8    | REPEATER | H     | JJ
    XI       | 9    | COMMON   | I     | JJ
    XJ       | 10   | REPEATER | J     | JJ
  READERS: AA JJ
  CALIBRATION: [tables/multi_crossing_ten.csv]
  FRAME: 500ms
  DROP_AWAY: 1.5s
  TRACKS: |
    track | start  | length
    main  | -2200m | 7200m
