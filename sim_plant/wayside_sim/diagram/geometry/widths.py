"""Gives each edge the width that it needs for what stands on it, and spreads a small plan over the page."""

from collections import defaultdict

from wayside_sim.diagram.geometry.columns import set_columns
from wayside_sim.diagram.geometry.network import Edge, Network, Point, runs_from
from wayside_sim.diagram.geometry.room import text_width
from wayside_sim.diagram.geometry.shapes import SIGNALS
from wayside_sim.diagram.geometry.sites import Site, Sites
from wayside_sim.diagram.geometry.symbols import BLADE, ROAD, SIGNAL
from wayside_sim.diagram.geometry.tracks import BEND, LEVEL, STEP
from wayside_sim.diagram.geometry.wording import wording
from wayside_sim.plant.equipment.road import RoadPlan
from wayside_sim.plant.equipment.switch import SwitchPlan

_PAGE = 1100
_ROADSIDE = 125  # each side of a road, for its lights and their words
_CROSSOVER = 88
_LONG_M = 100
_MOST_FOR_LENGTH = 150
_SHORTENING = 0.45  # spare width goes by this power of the length


def make_room(network: Network, sites: Sites) -> dict[str, Edge]:
    """Gives the edge of each zone that has the zone's name."""
    on_track = defaultdict(list)
    for edge in network.edges:
        on_track[edge.track].append(edge)
        turns = edge.left.is_turn + edge.right.is_turn
        edge.min_width = LEVEL + BEND * _bends(edge) + LEVEL * turns + STEP * edge.left.is_step
    on_roads = _on_roads(network, sites)
    owned: defaultdict[str, list[Edge]] = defaultdict(list)
    for track, low_m, high_m, zone in sites.spans:
        if zone:
            owned[zone] += (
                edge for edge in on_track[track] if low_m < (edge.from_m + edge.to_m) / 2 < high_m
            )
    homes = {
        zone: max(edges, key=lambda edge: (edge not in on_roads, -_bends(edge), edge.length_m))
        for zone, edges in owned.items()
    }
    for_name = {edge: wording(sites.layout.plans[zone.casefold()]).width for zone, edge in homes.items()}
    for edge in network.edges:
        if edge not in on_roads:
            for_length = min(4 * edge.length_m**0.5 - 2 * LEVEL, _MOST_FOR_LENGTH)
            edge.min_width += max(for_name.get(edge, 0), for_length)
    for (edge, _), width in _beside_points(network, sites).items():
        if edge not in on_roads:
            edge.min_width += width
    _shorten_crossovers(network, set(homes.values()))
    _make_roadsides(network, on_roads)
    _spread(network, on_roads)
    return homes


def _bends(edge: Edge) -> int:
    return edge.bends_at(edge.left) + edge.bends_at(edge.right)


def _on_roads(network: Network, sites: Sites) -> set[Edge]:
    """These keep their width, so that a train is drawn on a road only while it is there."""
    found = set()
    for site in sites.spots:
        if isinstance(site.plan, RoadPlan):
            point = network.point_at(site.track, site.at_m)
            point.is_road = True
            network.roads.setdefault(site.plan.name, []).append(point)
            ends_m = {at_m for each in site.plan.covers for at_m in sites.ends_m(each)} - {site.at_m}
            found |= {edge for edge in point.left if edge.from_m in ends_m and edge.left.left}
            found |= {edge for edge in point.right if edge.to_m in ends_m and edge.right.right}
    return found


def _beside_points(network: Network, sites: Sites) -> dict[tuple[Edge, Point], float]:
    """What symbols and their names need of an edge, at each of its ends."""
    needs: defaultdict[tuple[Edge, Point], float] = defaultdict(float)

    def need(edge: Edge, point: Point, width: float) -> None:
        needs[edge, point] = max(needs[edge, point], width)

    for plan in sites.layout.equipment:
        if isinstance(plan, SwitchPlan):
            leg = plan.legs(network.graph)[0]
            point = network.point_at(leg.track, leg.entry_m)
            for edge in (point.left[0], point.right[0]):
                need(edge, point, max(BLADE - LEVEL + 4, wording(plan).width / 2 - LEVEL / 2))
    for point in network.diamonds.values():
        for edge in (point.left[0], point.right[0]):
            need(edge, point, LEVEL)
    for site in sorted(sites.spots, key=lambda site: site.kind in SIGNALS):
        point = network.point_at(site.track, site.at_m)
        point.is_marked = True
        if site.kind in SIGNALS:
            for edge in _in_rear(point, site):
                needs[edge, point] += SIGNAL + text_width(site.plan.name) * 0.7
        elif site.kind != "road" and site.plan.name not in sites.reaches:
            for edge in (*point.left, *point.right):
                need(edge, point, wording(site.plan).width / 2)
    return needs


def _in_rear(point: Point, site: Site) -> list[Edge]:
    sense = next(edge.sense for edge in (*point.left, *point.right) if edge.track is site.track)
    return point.left if sense == site.way else point.right


def _shorten_crossovers(network: Network, named: set[Edge]) -> None:
    """A short link with nothing on it runs straight across, and needs less room than two bends do."""
    firsts = (edge for edge in network.edges if edge.left.left and edge.bends_at(edge.left))
    for run in runs_from(firsts, plain_only=True):
        last, is_short = run[-1], sum(edge.length_m for edge in run) < _LONG_M
        is_bare = not any(
            edge in named or edge.row or edge.left.is_marked or edge.left.is_step for edge in run
        )
        if is_short and is_bare and last.right.right and last.bends_at(last.right) and len(run) <= 2:
            for edge in run:
                edge.min_width = _CROSSOVER / len(run)


def _make_roadsides(network: Network, on_roads: set[Edge]) -> None:
    """Widens the longest edge near each side of a road."""
    for point in (point for points in network.roads.values() for point in points):
        for is_left in (True, False):
            near, end = list[Edge](), point
            while len(near) < 4 and (edges := end.left if is_left else end.right):
                near.append(edges[0])
                end = edges[0].left if is_left else edges[0].right
                if not end.is_plain:
                    break
            if free := [edge for edge in near if edge not in on_roads]:
                needed = (ROAD / 2 + _ROADSIDE) * (1.6 if end.is_road else 1)
                lacking = needed - sum(edge.min_width for edge in near)
                max(free, key=lambda edge: edge.length_m).min_width += max(lacking, 0)


def _spread(network: Network, on_roads: set[Edge]) -> None:
    shares = {
        edge: edge.length_m**_SHORTENING
        for edge in network.edges
        if edge.length_m >= _LONG_M and edge not in on_roads
    }
    for _ in range(4 * bool(shares)):  # lines lie side by side, so each pass takes up only part of the rest
        set_columns(network)
        xs = [point.x for point in network.points]
        if (spare := _PAGE - (max(xs) - min(xs))) < LEVEL:
            return
        for edge, share in shares.items():
            edge.min_width += spare * share / sum(shares.values())
