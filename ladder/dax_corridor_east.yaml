format: 1
about: The east half of the corridor, on a controller of its own.
like: dax_corridor_west.yaml
tables:
  END: X4
  NEXT: X3
  NEAR: E  # the side of NEXT on which END lies
  FAR: W
  HERTZ: 114 970
