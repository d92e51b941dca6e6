format: 1
about: The huts at X4 and X3, and the west controller as one more device.
like: dax_corridor_west.yaml
parameters: {STICK_EZ: 66, CLEAR_EZ: 85}  # read with test shunts
tables:
  END: X4
  NEXT: X3
  NEAR: E  # the side of NEXT on which END lies
  FAR: W
  NEAR_INPUT: 4
  HUT_PORTS: 5024 5023
  SCADA_PORTS: 5503 5502
