format: 1
about: A short appears where it lowers BB too little to be an outlier. No train was seen to come, so all warn.
ladder: ../../../ladder/multi_crossing.yaml
map: ../../../io_maps/multi_crossing_slow.yaml
layout: ../../layouts/multi_crossing_slow.yaml
settle: 15s
steps:
  - {fault: shunt, on: BB_coupler, value: 680m}
  - {expect: not (XA.CLEAR or XB.CLEAR), within: 3s}
  - {expect: BB.CAUSE == 3 and BB.SIGNAL > 0.85, within: 20s}
