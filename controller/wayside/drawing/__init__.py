"""A Program as a ladder: contacts in series and in parallel, where each stands, and what flows through them.

`rungs.Draughtsman` gives a rung's `figure.Figure`; `svg` and `sheets` write it out, and `flow` makes it live.
It may import `language` and `files`.
"""
