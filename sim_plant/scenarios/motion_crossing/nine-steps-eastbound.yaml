format: 1
about: A eastbound train stops short of the road, starts again, crosses, backs up and leaves.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - {train: T1, at: -1000m, toward: east, speed: 60km/h}
  - {stop: T1, at: -400m}
  - until: not WT
    about: 1. It enters the west approach.
  - expect: not XR and not DETECTOR.THEN and not DETECTOR.TT and M and not DETECTOR.MEN

  - until: not M
    about: 2. Its motion is seen.
  - expect: DETECTOR.MEN and not XR

  - until: M
    about: 3. It stops, and the ring sustain begins.
  - {expect: DETECTOR.MEN and DETECTOR.THEN and not DETECTOR.TT and not XR, for: 39.9s}

  - expect: DETECTOR.TT and XR
    within: 0.2s
    about: 4. The ring sustain ends.
  - {expect: XR and not DETECTOR.TH and gates.up and not lights.on, within: 7s, for: 20s}

  - {drive: T1, speed: 40km/h}
  - until: not M
    about: 5. It starts again.
  - expect: not XR and not DETECTOR.THEN and not DETECTOR.TT

  - until: not IT
    about: 6. It reaches the island.
  - expect: DETECTOR.TT and not XR and gates.down and bell.ringing

  - until: IT
    about: 7. Its tail leaves the island, and there is no further wait.
  - until: M
  - expect: XR

  - {stop: T1, at: 500m}
  - until: T1.stopped
  - {drive: T1, speed: 40km/h, toward: west}
  - until: not M
    about: 8. It backs toward the road.
  - expect: not XR

  - {drive: T1, speed: 60km/h, toward: east}
  - until: ET
    about: 9. It goes on its way and clears the east approach.
  - {expect: XR and not DETECTOR.MEN, within: 16s}
  - {expect: XR and gates.up and HEALTH_OK, for: 30s}
measures:
  warning_time: {min: 25s, max: 40s}
  flash_rate: {min: 49, max: 51}
