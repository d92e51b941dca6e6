"""I/O maps: devices and points, register codecs, request plans and device profiles.

Only `site`, `wiring` and `hazards` may import `language`. The plant uses the rest, and must not know
the logic.
"""
