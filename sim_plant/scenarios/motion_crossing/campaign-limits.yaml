format: 1
about: >-
  The known limits that campaign.yaml excuses, alone and in equal shares. A warning may be short here, and the report
  counts how often. The crossing must still free the road afterwards.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 17s
steps:
  - excuse: [warning_time, gate_lead, gate_delay, unwarned_time, needless_time]
  - {train: T1, at: 1000m, toward: west, speed: 32km/h..100km/h, length: 15m..400m, acceleration: 0.4km/h/s..1.6km/h/s}
  - one_of:
      - - {stop: T1, at: 20m..200m, about: It starts again close to the road.}
        - &stands {until: T1.stopped}
        - &waits {wait: 0s..60s}
        - &starts {drive: T1, speed: 20km/h..130km/h}
      - - {fault: aged, on: M, value: 0.02/s..0.06/s, about: A dull detector sees it start late.}
        - {stop: T1, at: 200m..450m}
        - *stands
        - *waits
        - *starts
      - - {stop: T1, at: 200m..450m}
        - *stands
        - {fault: stuck_up, on: M, about: The detector dies after it has seen the train.}
        - *waits
        - *starts
      - - wait: 0s..40s
        - {fault: loss_of_shunt, on: T1, for: 9s..30s, about: The train is hidden for longer than T_CLEAR.}
  - until: T1.gone
  - {expect: XR and gates.up and not lights.on, within: 2min}
