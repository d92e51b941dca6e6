"""A crossing predictor's block: a train's distance and speed from the rails' impedance.

It may import `wayside.plugin`, `wayside.blocks` and `rail.speed_fit`, and nothing of the simulator.
"""
