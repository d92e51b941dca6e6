"""Places each tank, with the pumps that fill it at its left and those that empty it at its right."""

from wayside_sim.diagram.geometry.room import Box, around
from wayside_sim.diagram.geometry.shapes import Band, Symbol
from wayside_sim.plant.equipment.tank import TankPlan
from wayside_sim.plant.layout import Layout

_WIDTH, _HEIGHT = 150, 130
_PUMP, _PUMPS_APART = 30, 62
_PIPE, _SIDE = 130, 260  # from the tank to a pump, and to the pipe's far end


def tanks(layout: Layout, top: float) -> tuple[list[Symbol], list[Band]]:
    """They stand in a row. A pump between two tanks is drawn at the first."""
    symbols: dict[str, Symbol] = {}
    pipes, left = [], 0.0
    for tank in (plan for plan in layout.equipment if isinstance(plan, TankPlan)):
        height = max(_HEIGHT, _PUMPS_APART * max(len(tank.filled_by), len(tank.emptied_by)))
        left += _SIDE * bool(tank.filled_by)
        box = Box(left, top, left + _WIDTH, top + height)
        symbols[tank.name] = Symbol("tank", tank.name, *box.centre, 0, box)
        for names, wall, way in (tank.filled_by, box.left, -1), (tank.emptied_by, box.right, 1):
            fresh = dict.fromkeys(layout.plans[name.casefold()].name for name in names)
            for number, name in enumerate([name for name in fresh if name not in symbols][::-way]):
                x, y = wall + way * _PIPE, box.centre[1] + way * (height / 2 - 20 - number * _PUMPS_APART)
                symbols[name] = Symbol("pump", name, x, y, 0, around(x, y, _PUMP, _PUMP))
                pipes.append(Band("pipe", name, (((wall, y), (wall + way * (_SIDE - 20), y))[::way],)))
        left = box.right + _SIDE * bool(tank.emptied_by) + _PIPE
    return list(symbols.values()), pipes
