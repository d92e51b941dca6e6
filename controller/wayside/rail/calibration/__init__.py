"""`wayside calibrate`: reads the couplers through a map's devices, with no ladder, and writes their table."""
