"""The event record: how it is written and read, replay, and why a signal stands as it does.

It may import `control` and what lies below. `now_us` is the logic's time, and `time_us` is UTC.
"""
