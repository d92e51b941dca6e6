format: 1
about: A train stops on rusty rail and is lost for minutes. It has not shown since, so it is taken to be there still.
ladder: ../../../ladder/predictor_crossing.yaml
map: ../../../io_maps/predictor_crossing.yaml
layout: ../../layouts/predictor_crossing.yaml
settle: 28s
show: [A.EZ, A.SPEED, A.TRACK_CHECK, A_IT, PREEMPT_OFF, XR, gates.down]
steps:
  - {train: T1, at: A 4450ft, toward: A_west, speed: 50mph}
  - {stop: T1, at: A 1100ft}
  - until: T1.stopped
  - {expect: XR, within: 25s}
  - {fault: loss_of_shunt, on: T1}
  - {expect: not XR, within: 1s, for: 2min}
  - {drive: T1, speed: 60mph}
  - {reach: T1, at: A 700ft}
  - repair: T1
  - until: road.occupied
  - until: not road.occupied
  - {expect: XR and PREEMPT_OFF and HEALTH_OK and not lights.on, within: 15s}
