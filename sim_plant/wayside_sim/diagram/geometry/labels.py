"""Says where each name would best stand, and finds it room there or near by."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import dist

from wayside_sim.diagram.geometry.room import LINE_HEIGHT, XY, Box, Room, around, holding
from wayside_sim.diagram.geometry.shapes import SIGNALS, Band, Blade, Label, Path, Rail, Symbol
from wayside_sim.diagram.geometry.symbols import ROAD, SIGNAL, beside
from wayside_sim.diagram.geometry.wording import ROAD_DEVICES, Wording, wording
from wayside_sim.plant.equipment.road import WarningDevicePlan
from wayside_sim.plant.layout import Layout

_RAIL, _BAND = 12, 6  # at their thickest
_OFF_RAIL, _OFF_BAND = 15, 10  # to the middle of a name
_FAR = 17  # a name that stands farther from its thing has a line to it
_WAYS = {"above": (0, -1), "below": (0, 1), "left": (-1, 0), "right": (1, 0)}
# At which side of its road each device stands, and how far above the track.
_ROADSIDE = {"lights": (-1, 44), "gates": (-1, 24), "bell": (1, 44), "exit_gates": (1, 24)}


class Labels:
    """Those that have the least choice are placed first."""

    def __init__(
        self,
        layout: Layout,
        rails: Sequence[Rail],
        blades: Sequence[Blade],
        symbols: Sequence[Symbol],
        bands: Sequence[Band],
    ) -> None:
        self._layout, self._room = layout, Room()
        self._blades, self._symbols, self._bands = blades, symbols, bands
        for line in (*(rail.corners for rail in rails), *((blade.toe, blade.heel) for blade in blades)):
            self._room.take_line(line, _RAIL)
        for path in (path for band in bands for path in band.paths):
            self._room.take_line(path, _BAND)
        for symbol in symbols:
            self._room.take(symbol.box)

    def placed(self, zones: Mapping[str, Sequence[XY]]) -> Iterator[Label]:
        """`zones` has the line by which each zone's name should stand."""
        sensing = {band.name: band for band in self._bands if band.kind == "reach"}
        roads = {symbol.name: symbol for symbol in reversed(self._symbols) if symbol.kind == "road"}
        named = [symbol for symbol in self._symbols if symbol.name and symbol.kind != "road"]
        yield from (self._of_symbol(symbol) for symbol in named if symbol.kind != "spot")
        yield from self._of_switches()
        yield from map(self._of_symbol, roads.values())
        yield from self._of_devices(roads)
        for name, line in zones.items():
            yield self._along("zone", name, [tuple(line)], (-_OFF_RAIL, _OFF_RAIL))
        for spot in (symbol for symbol in named if symbol.kind == "spot"):
            yield self._of_reach(sensing[spot.name], spot) if spot.name in sensing else self._of_symbol(spot)
        for band in self._bands:
            if band.kind == "cover":
                below = _OFF_BAND + (self._wording(band.name).height - LINE_HEIGHT) / 2
                yield self._along(band.kind, band.name, band.paths, (below,))

    def _wording(self, name: str) -> Wording:
        return wording(self._layout.plans[name.casefold()])

    def _of_symbol(self, symbol: Symbol) -> Label:
        kind, name, x, y, turned, box = symbol
        words = Wording(name) if kind == "open_end" else self._wording(name)
        above, below = (_at_side(box, words, side) for side in ("above", "below"))
        if kind in SIGNALS:
            centres = [
                beside(x, y, turned, -SIGNAL - words.width / 2, 17),
                above if box.top < y - 9 else below,
            ]
        elif kind in ("buffer", "open_end"):
            centres = [beside(x, y, turned, (9 if kind == "buffer" else 14) + words.width / 2, 0), above]
        else:
            centres = [above, below]
        return self._label(kind, name, words, box, centres)

    def _of_switches(self) -> Iterator[Label]:
        """On the side to which no leg turns, or else toward the toe."""
        traps = {symbol.name for symbol in self._symbols if symbol.kind == "trap"}
        for normal, reverse in zip(self._blades[::2], self._blades[1::2], strict=True):
            if (name := normal.lie[0]) not in traps:
                (x, y), words = normal.toe, self._wording(name)
                away = _OFF_RAIL if normal.heel[1] + reverse.heel[1] < 2 * y else -_OFF_RAIL
                back = (words.width / 2 + 2) * (1 if normal.heel[0] < x else -1)
                centres = [(x, y + away), (x - back, y + away), (x + back, y + away), (x + back, y - away)]
                yield self._label("switch", name, words, around(x, y, _RAIL, _RAIL), centres)

    def _of_devices(self, roads: Mapping[str, Symbol]) -> Iterator[Label]:
        for plan in self._layout.equipment:
            if isinstance(plan, WarningDevicePlan) and plan.keyword() in ROAD_DEVICES:
                road = roads.get(self._layout.plans[plan.guards.casefold()].name)
                if road:
                    words, (way, above) = wording(plan), _ROADSIDE.get(plan.keyword(), (1, None))
                    x = road.x + way * ((road.box.right - road.x) + words.width / 2 + 10)
                    y = road.box.bottom - 10 if above is None else road.y - above
                    yield self._label("device", plan.name, words, road.box, [(x, y), (x, 2 * road.y - y)])

    def _of_reach(self, band: Band, spot: Symbol) -> Label:
        """Under its line, as near to where it stands as may be."""
        words, own = self._wording(band.name), holding(band.paths[0], _BAND)
        aside = words.width / 2 + ROAD / 2 + 2
        centres = [(spot.x + dx, own.bottom - _BAND + _OFF_BAND) for dx in (0, aside, -aside)]
        return self._label(
            band.kind,
            band.name,
            words,
            own,
            [each for each in centres if own.left < each[0] < own.right] or centres,
        )

    def _along(self, kind: str, name: str, paths: Sequence[Path], aways: Sequence[float]) -> Label:
        """It slides along its own line before it moves off it, where it might seem to name another."""
        pairs = (pair for path in paths for pair in pairwise(_straightened(path)))
        (x1, y1), (x2, y2) = max(pairs, key=lambda pair: (pair[0][1] == pair[1][1], dist(*pair)))
        shares = (0.5 + side * step / 10 for step in range(4) for side in (1, -1))
        along = [(x1 + (x2 - x1) * share, y1 + (y2 - y1) * share) for share in shares]
        centres = [(x, y + away) for away in aways for x, y in along]
        own = holding([(x1, y1), (x2, y2)] if y1 == y2 else along[:1], _RAIL / 2)
        return self._label(kind, name, self._wording(name), own, centres)

    def _label(self, kind: str, name: str, words: Wording, own: Box, centres: Sequence[XY]) -> Label:
        """`own` is the room of what it names."""
        allowed: Callable[[Box], bool] = bool
        if kind != "open_end" and (side := self._layout.diagram.labels.find(name)):
            centres, allowed = [_at_side(own, words, side)], lambda box: _is_at_side(box, own, side)
        box = self._room.place(words.width, words.height, centres, allowed)
        near = own.nearest(*box.centre)
        lead = (
            (box.nearest(*near), near) if dist(box.nearest(*near), near) > _FAR and kind != "device" else ()
        )
        self._room.take_line(lead, 1)
        return Label(kind, name, words.text, box, words.spare, words.icon, lead)


def _at_side(own: Box, words: Wording, side: str) -> XY:
    (x, y), (dx, dy) = own.centre, _WAYS[side]
    return (
        x + dx * (own.right - x + words.width / 2 + 2),
        y + dy * (own.bottom - y + words.height / 2 + 2),
    )


def _is_at_side(box: Box, own: Box, side: str) -> bool:
    (x, y), (dx, dy) = own.centre, _WAYS[side]
    near_x, near_y = box.nearest(x, y)
    return (near_x - x) * dx + (near_y - y) * dy > 0


def _straightened(path: Path) -> list[XY]:
    """Without the corners that lie within a level part."""
    inner = zip(path, path[1:], path[2:], strict=False)
    return [
        path[0],
        *(here for before, here, after in inner if not before[1] == here[1] == after[1]),
        path[-1],
    ]
