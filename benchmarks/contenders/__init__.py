"""The same logic for each engine in `engines.py`. A module's `load(rungs, rows, folder)` gives two functions:
one runs the scans of a range, each with the next row of inputs, and one gives every coil as a byte.

The rivals' Python runs this too, so only `ours` imports wayside.
"""
