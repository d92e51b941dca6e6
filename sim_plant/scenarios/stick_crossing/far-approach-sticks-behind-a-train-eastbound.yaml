format: 1
about: The far approach picks up for good when a train has just left the island. The road stays closed for the next.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {train: T1, at: -620m, toward: east, speed: 60km/h}
  - {reach: T1, at: 250m}
  - {fault: loss_of_shunt, on: ET}
  - until: T1.gone
  - {expect: STICKS.APPROACH_BLIND and not HEALTH_OK and not XR, for: 3min}
  - {train: T2, at: 620m, toward: west, speed: 60km/h}
  - until: road.occupied
violations: needless_time
