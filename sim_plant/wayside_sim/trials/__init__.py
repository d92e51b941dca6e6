"""Scenarios, and the runners that play them against the real controller: in lockstep, live, and as a demo.

It may import the plant, the judges and all of wayside but its command line.
"""
