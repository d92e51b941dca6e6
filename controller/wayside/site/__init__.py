"""A ladder bound to its I/O map: sources, safe values, limits and hazards. It knows no protocol.

Drivers and services bring their own keys and checks through `driver` and `service`. It may import `engine`,
`language` and what lies below them.
"""
