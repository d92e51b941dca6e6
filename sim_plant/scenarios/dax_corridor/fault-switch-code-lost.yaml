format: 1
about: >-
  The switch lies reversed, and its code is lost at X1. A train from outside gets its DAX in spite of the switch
  stick.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor_switch.yaml
parameters: {SPACING: 2000ft, THROUGH: false, CLEAR_TIME: 47s}
settle: 28s
steps:
  - {turn: SW, to: reversed}
  - {expect: X1.SS, within: 1s}
  - {fault: no_code, on: pso_SW_X1}
  - {train: T1, at: west_main -3050ft, toward: east, speed: 60mph, length: 300ft, via: siding}
  - until: X2_road.occupied
measures:
  warning_time: {min: 28s}
