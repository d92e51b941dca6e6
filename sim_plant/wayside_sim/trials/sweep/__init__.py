"""Plays a scenario with every fault at every moment, and says which cases are dangerous.

`survey` plays it with no fault to find its moments, `faults` lists the faults, and `search` plays the cases.
"""
