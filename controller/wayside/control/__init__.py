"""One whole cycle: input ageing, requests, forces, the scan, the fault state, alarms and the output gate.

It may import `engine` and what lies below. It has no I/O and no clock, so `run` and `test` drive the same
code. Two times are handed in: `now_us` is the logic's, and `link_us` is that of links and deadlines. They run
at different speeds only in the demo.
"""
