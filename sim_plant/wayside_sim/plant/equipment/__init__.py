"""wayside's own kinds of equipment. Each is an EquipmentPlan, an Equipment and an entry point.

`plan` has the base classes. These modules may import the track, the trains and the physics, and never the
layout, the catalogue or the plant as a whole.
"""
