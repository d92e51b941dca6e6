format: 1
about: The corridor's four huts, with a digitiser at each end for the overlay.
like: dax_corridor.yaml
layout: ../sim_plant/layouts/dax_overlay.yaml
tables:
  BITS: '-'
  SIGNALS: PSO
parameters:
  PSO: true
  X1_STICK_EZ: 64  # read with test shunts
  X1_CLEAR_EZ: 84
  X4_STICK_EZ: 66
  X4_CLEAR_EZ: 85
