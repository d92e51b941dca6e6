"""Places what stands on the track: signals, joints, ends, blades and the rest."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, product
from math import atan2, cos, degrees, radians, sin

from wayside_sim.diagram.geometry.network import Network, Point
from wayside_sim.diagram.geometry.room import XY, Box, holding, text_width
from wayside_sim.diagram.geometry.shapes import SIGNALS, Blade, Symbol, SymbolKind
from wayside_sim.diagram.geometry.sites import Sites
from wayside_sim.diagram.geometry.tracks import LANE, Spot, Tracks
from wayside_sim.plant.equipment.buffer import BufferPlan
from wayside_sim.plant.equipment.switch import SwitchPlan
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.track import BOTH_WAYS, Track

BLADE, SIGNAL, ROAD = 28, 30, 40  # how long each is drawn
_GAP = 15  # at the heel of a blade that does not lie
_ROAD_END = 22  # how far a road runs on above the top line
# The room that a symbol takes: from and to how far ahead, and from and to how far left of the track.
_ROOM = dict.fromkeys(SIGNALS, ((-SIGNAL + 1, 1), (6, 26)))
_ROOM |= {"joint": ((-2, 2), (-7, 7)), "trap": ((0, 25), (-23, 0)), "bridge": ((-12, 12), (-8, 8))}
_ROOM |= {"treadle": ((-7, 7), (0, 15))}


def beside(x: float, y: float, turned: float, ahead: float, left: float) -> XY:
    dx, dy = cos(radians(turned)), sin(radians(turned))
    return round(x + ahead * dx + left * dy, 1), round(y + ahead * dy - left * dx, 1)


def _facing(kind: SymbolKind, name: str, spot: Spot, way: int = 1, back: float = 0) -> Symbol:
    turned = round(degrees(atan2(spot.dy * way, spot.dx * way)), 1)
    x, y = beside(spot.x, spot.y, turned, -back, 0)
    corners = product(*_ROOM.get(kind, ((-8, 8), (-8, 8))))
    return Symbol(kind, name, x, y, turned, holding(beside(x, y, turned, *each) for each in corners))


def equipment_symbols(sites: Sites, network: Network, tracks: Tracks) -> Iterator[Symbol]:
    taken: Counter[tuple[Spot, int]] = Counter()  # signals at one place stand one behind the other
    for kind, plan, track, at_m, way in sites.spots:
        if kind != "road":
            spot = tracks.spot(track, at_m, from_below=way > 0)
            yield _facing(kind, plan.name, spot, way, taken[spot, way] if kind in SIGNALS else 0)
            if kind in SIGNALS:
                taken[spot, way] += SIGNAL + round(text_width(plan.name))
    for name, point in network.diamonds.items():
        yield _facing("diamond", name, Spot(*tracks.corners[point.right[0]][0], 1, 0))
    yield from (_facing("bridge", "", spot) for spot in tracks.bridges())


def roads(sites: Sites, tracks: Tracks, depth: float) -> Iterator[Symbol]:
    """One for each set of neighbouring tracks that a road crosses. `depth` is that of the bands."""
    every_y = [corner.y for course in tracks.courses.values() for corner in course]
    for name, own in groupby(
        (site for site in sites.spots if site.kind == "road"), lambda site: site.plan.name
    ):
        strips: list[list[XY]] = []
        for x, y in sorted(tracks.spot(site.track, site.at_m)[:2] for site in own):
            if not strips or strips[-1][-1][0] != x or y - strips[-1][-1][1] > LANE + depth + 1:
                strips.append([])
            strips[-1].append((x, y))
        for strip in strips:
            (x, top), (_, bottom) = strip[0], strip[-1]
            above = LANE / 2 + _ROAD_END * (top == min(every_y))
            below = LANE / 2 + depth
            yield Symbol(
                "road", name, x, top, 0, Box(x - ROAD / 2, top - above, x + ROAD / 2, bottom + below)
            )


def joints(sites: Sites, network: Network, tracks: Tracks) -> Iterator[Symbol]:
    meeting: defaultdict[Point, list[tuple[str | None, Track, float]]] = defaultdict(list)
    for track, low_m, high_m, zone in sites.spans:
        for at_m in (low_m, high_m):
            meeting[network.point_at(track, at_m)].append((zone, track, at_m))
    for point, ends in meeting.items():
        if len({zone for zone, _, _ in ends}) > 1:
            # At a switch it lies across the straight track.
            _, track, at_m = next(end for end in ends if end[1] is point.right[0].track)
            yield _facing("joint", "", tracks.spot(track, at_m))


def line_ends(layout: Layout, tracks: Tracks) -> Iterator[Symbol]:
    buffers = {plan.node.casefold(): plan.name for plan in layout.equipment if isinstance(plan, BufferPlan)}
    for track, way in product(layout.graph.tracks.values(), BOTH_WAYS):
        if not layout.graph.beyond(track, way):
            written, buffer = layout.tracks[track.name], buffers.get(track.node(way))
            name = buffer or (written.high_node if way == 1 else written.low_node)
            yield _facing("buffer" if buffer else "open_end", name, tracks.spot(track, track.end_m(way)), way)


def blades(layout: Layout, tracks: Tracks, symbols: Sequence[Symbol]) -> Iterator[Blade]:
    for plan in layout.equipment:
        if isinstance(plan, SwitchPlan):
            legs = [
                _facing("spot", "", tracks.spot(leg.track, leg.entry_m), leg.direction)
                for leg in plan.legs(layout.graph)
            ]
            # Legs that part slowly have longer blades, so that the gap in one is clear of the other.
            parting = abs(sin(radians(legs[0].degrees - legs[1].degrees)))
            length = max(BLADE, _GAP + 10 / max(parting, 0.35))
            for position, (_, _, x, y, turned, _) in zip(("normal", "reverse"), legs, strict=True):
                yield Blade((plan.name, position), (x, y), beside(x, y, turned, length, 0))
    for kind, name, x, y, turned, _ in symbols:
        if kind == "trap":
            yield Blade((name, "normal"), (x, y), beside(x, y, turned, 19, -17))
            yield Blade((name, "reverse"), (x, y), beside(x, y, turned, BLADE, 0))
