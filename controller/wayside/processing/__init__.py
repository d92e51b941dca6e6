"""Python blocks: signal processing that relays cannot express.

They have no clock, file or random source. Imports `files`.
"""
