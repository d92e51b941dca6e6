"""A Program as a ladder: contacts in series and in parallel, where each stands, and what flows through them.

`rungs` lays a rung out as a `figure.Figure`; `svg` and `sheets` write it out, and `flow` makes it live.
It may import `logic` and `files`.
"""
