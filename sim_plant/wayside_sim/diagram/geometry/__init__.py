"""Lays a layout out as a signalling plan. It gives shapes, and writes no SVG. It is not to scale.

`sites` sorts the equipment by how it is drawn. `network` turns the tracks so that they run from left to
right, `widths` makes room on them, and `columns` and `lanes` give each point its x and y. `symbols`, `roads`
and `tanks` place the equipment, `labels` its names, and `build.lay_out` puts the `shapes` together.
"""
