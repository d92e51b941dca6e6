"""The track diagram of a demo: any layout as a schematic, and the plant's state upon it, as plain data.

It may import `plant`. The panel's page does the drawing, and has a plain symbol for any kind of equipment.
"""
