format: 2
about: Five tracks between two throats, each worked both ways. Distances grow eastward.
practice: {speed: 30km/h, overlap: 50m, time_lock: 30s, overlap_release: 1min}
tables:
  # Each track starts in the zone of a switch in the west throat, and ends in that of one in the east.
  TRACKS: |
    track | name | west | east | down | up
    a     | A    | 1    | 5    | D1   | U1
    b     | B    | 2    | 6    | D2   | U2
    c     | C    | 3    | 7    | D3   | U3
    d     | D    | 4    | 8    | D4   | U4
    f     | F    | 4    | 8    | D5   | U5
  SWITCHES: |
    n | normal | reverse
    1 | a      | w12
    2 | w23    | b
    3 | w34    | c
    4 | f      | d
    5 | a      | e65
    6 | e76    | b
    7 | e87    | c
    8 | f      | d
tracks:
  west: {from: W, to: toe1, start: -600m, length: 610m}
  east: {from: toe5, to: E, start: -10m, length: 610m}
  w12: {from: toe1, to: toe2, length: 50m}
  w23: {from: toe2, to: toe3, length: 50m}
  w34: {from: toe3, to: toe4, length: 50m}
  e87: {from: toe8, to: toe7, length: 50m}
  e76: {from: toe7, to: toe6, length: 50m}
  e65: {from: toe6, to: toe5, length: 50m}
  for TRACKS:
    $track: {from: toe$west, to: toe$east, length: 480m}
equipment:
  - {zone: WT, covers: west -400m to 0m}
  - {zone: 1T, covers: [west 0m to 10m, a 0m to 40m, w12 0m to 40m]}
  - {zone: 2T, covers: [w12 40m to 50m, b 0m to 40m, w23 0m to 40m]}
  - {zone: 3T, covers: [w23 40m to 50m, c 0m to 40m, w34 0m to 40m]}
  - {zone: 4T, covers: [w34 40m to 50m, d 0m to 40m, f 0m to 40m]}
  - {zone: 8T, covers: [e87 0m to 10m, d 440m to 480m, f 440m to 480m]}
  - {zone: 7T, covers: [e76 0m to 10m, c 440m to 480m, e87 10m to 50m]}
  - {zone: 6T, covers: [e65 0m to 10m, b 440m to 480m, e76 10m to 50m]}
  - {zone: 5T, covers: [east -10m to 0m, a 440m to 480m, e65 10m to 50m]}
  - {zone: ET, covers: east 0m to 400m}
  - {single_line: WEST_LINE, zones: [WT], toward: W}
  - {single_line: EAST_LINE, zones: [ET], toward: E}
  - {signal: W, at: west 0m, toward: toe1, longest_wait: 3min, one_train: {for TRACKS: {$track: W_$(name)_REQ}}}
  - {signal: E, at: east 0m, toward: toe5, longest_wait: 3min, one_train: {for TRACKS: {$track: E_$(name)_REQ}}}
  - for TRACKS:
      - {zone: $(name)T, covers: $track 40m to 440m}
      - {signal: $down, at: $track 440m, toward: toe$east, longest_wait: 3min, one_train: {east: $(name)_E_REQ}}
      - {signal: $up, at: $track 40m, toward: toe$west, longest_wait: 3min, one_train: {west: $(name)_W_REQ}}
  - for SWITCHES:
      - {switch: SW$n, at: toe$n, normal: $normal, reverse: $reverse}
# A route is named for where it comes from and where it goes, not for its signals.
routes:
  for TRACKS:
    W_$down: {name: W_$name}
    E_$up: {name: E_$name}
    $(down)_E: {name: $(name)_E}
    $(up)_W: {name: $(name)_W}
diagram:
  rows: {west: 1, a: 1, east: 1, w12: 2, b: 2, e65: 2, w23: 3, c: 3, e76: 3, w34: 4, d: 4, e87: 4, f: 5}
