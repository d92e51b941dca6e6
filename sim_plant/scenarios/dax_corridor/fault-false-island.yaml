format: 1
about: >-
  Each end's island drops for a while with no train on it, as a train approaches X1. Were it believed, it would
  set the sticks, and X1 would give that train no DAX.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
show: [X1_IT, X4_IT, X1.SOUND, X4.SOUND, X1.STICK, X4.STICK, X1_XR, X2_XR, X3_XR, X4_XR]
steps:
  - {train: T1, at: -3050ft, toward: east, speed: 30mph}
  - for end in X4 X1:
      - {fault: broken_rail, on: $(end)_IT, for: 4s}
      - {expect: $end.FALSE_ISLAND and not ($(end)_HEALTH_OK or X1_XR or X2_XR or X3_XR or X4_XR), within: 2s}
      - {expect: not (X1.STICK or X4.STICK), for: 12s}
  - until: X4_road.occupied
measures:
  warning_time: {min: 28s}
