format: 1
about: >-
  As at McLean in 1999, where a jumper was left on the crossing relay. Forced outputs give a train no warning,
  and the run is reported for it. Unlike a jumper, the forces are an alarm and end by themselves.
ladder: ../../../ladder/motion_crossing.yaml
map: ../../../io_maps/motion_crossing_commissioning.yaml
layout: ../../layouts/motion_crossing.yaml
settle: 20s
steps:
  - force: {XR: true, LAMP_L_OFF: true, LAMP_R_OFF: true, BELL_OFF: true, GATES_RAISE: true}
    for: 3min
  - {train: T1, at: 1000m, toward: west, speed: 60km/h}
  - until: not IT
  - expect: not XR and field.XR and gates.up and not lights.on
    about: The logic calls for the warning, and the road sees nothing.
  - until: T1.gone
  - at: 200s
    about: Nobody came back, but the forces have run out.
  - {train: T2, at: 1000m, toward: west, speed: 60km/h}
  - until: not IT
  - expect: gates.down and lights.on
  - until: T2.gone
  - {expect: XR and gates.up and not lights.on, within: 20s}
violations: [warning_time, gate_lead, unwarned_time]
