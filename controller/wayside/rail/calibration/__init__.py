"""`wayside calibrate`: couplers read through a map's devices with no ladder, and the table that comes of it.

Imports `runtime.field`, `iomap`, `processing` and `files`.
"""
