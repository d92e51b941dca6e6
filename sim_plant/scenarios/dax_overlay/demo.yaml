format: 1
about: A train at 60 mph passes four crossings, whose ends talk by a coded carrier on the rails.
ladder: ../../../ladder/dax_overlay.yaml
map: ../../../io_maps/dax_overlay.yaml
layout: ../../layouts/dax_overlay.yaml
settle: 28s
show: [X4_XR, X3_XR, X2_XR, X1_XR, X4.SEND_C, X1_PSO.CODE_A, X1_PSO.CODE_C, X1.RS, X4_PSO.CODE_A]
always:
  - X1.DAX1 and X1.DAX2 and X1.DAX3  # no DAX drops behind the train
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 1000ft,
     about: A train comes from the east. Each end hears code A from the other.}
  - until: X4.SEND_C
  - until: X1.RS
    about: X4 changes the word on its carrier to code C. X1 decodes it, and sets its stick.
  - until: X3_road.occupied
  - expect: X1_PSO.SIGNAL.LEVEL < 100 and X4_PSO.SIGNAL.LEVEL < 100 and X1.RS
    about: Between the ends the train shunts both carriers. No code keeps the stick.
  - until: X4_PSO.CODE_A
  - until: not (X1.STICK or X4.STICK)
    about: The train has left the overlay. Code A ends the sticks.
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 20s, for: 15s}
measures:
  warning_time: {min: 28s, max: 32s}
