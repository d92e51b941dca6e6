format: 1
about: An island that stays down behind a train blames no approach, so the road is freed once it is mended.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: 620m, toward: west, speed: 60km/h}
  - until: not IT
  - {fault: broken_rail, on: IT}
  - until: T1.gone
  - repair: IT
  - {expect: XR, within: 97s}
always: not STICKS.APPROACH_BLIND
violations: needless_time
