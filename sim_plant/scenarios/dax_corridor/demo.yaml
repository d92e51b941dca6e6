format: 1
about: A train at 60 mph passes four crossings that lie 600 ft apart.
ladder: ../../../ladder/dax_corridor.yaml
map: ../../../io_maps/dax_corridor.yaml
layout: ../../layouts/dax_corridor.yaml
settle: 28s
show: [X4_XR, X3_XR, X2_XR, X1_XR, X4.BIDAX_OUT, X4.LS, X1.RS,
       X4_road.occupied, X3_road.occupied, X2_road.occupied, X1_road.occupied]
always:
  - X1.DAX1 and X1.DAX2 and X1.DAX3  # no DAX drops behind the train
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 1000ft,
     about: A train comes from the east. X4 measures its speed from the impedance of the rails.}
  - until: X4.RING
  - until: X1.RS
    about: It is 30 s from X4. X4 rings, starts X3, X2 and X1 each 30 s ahead by DAX, and sets X1's stick.
  - until: not X1.RING and X1.ARMED and X4.CLEARING
    about: X1 cannot tell east from west. Its stick keeps it from starting the crossings behind the train.
  - until: not X1.RS
    about: The train has left X4's approach. The approach-clear timer ends both sticks.

  - expect: not (X1.STICK or X4.STICK or X1.BIDAX_OUT or X4.BIDAX_OUT or X1.SEND_C or X4.SEND_C)
    within: 1s
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
