format: 1
about: >-
  A stray supply sets X4's stick just before a train comes from the east. X1 has announced no train, so the
  stick cuts out no DAX.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
steps:
  - {fault: stuck_on, on: bidax_X1_X4}
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 300ft}
  - {expect: X4.RS and BIDAX_X1_X4.STUCK_ON and not X4_HEALTH_OK, within: 3s}
  - until: X1_road.occupied
measures:
  warning_time: {min: 28s}
