"""A multi-crossing site's block: a train's distance from a coupler's resistance.

It may import `wayside.plugin`, `wayside.blocks` and `rail.speed_fit`, and nothing of the simulator.
"""
