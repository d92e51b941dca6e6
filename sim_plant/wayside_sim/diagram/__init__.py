"""The track diagram of any layout, as plain data.

`geometry` lays it out, for the panel and for the drawings of `wayside routes`. `picture` gives that as JSON
for the panel's page, and `marks` the plant's state upon it. It may import `plant`.
"""
