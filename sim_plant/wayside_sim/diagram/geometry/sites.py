"""Sorts a layout's equipment by how it is drawn: as rails, as a band under them, or as a symbol."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from wayside_sim.diagram.geometry.bands import overlap, reach_of
from wayside_sim.diagram.geometry.shapes import SymbolKind
from wayside_sim.plant.equipment.diamond import DiamondPlan
from wayside_sim.plant.equipment.distant import DistantPlan
from wayside_sim.plant.equipment.plan import EquipmentPlan, values_in
from wayside_sim.plant.equipment.road import RoadPlan
from wayside_sim.plant.equipment.signal import SignalPlan
from wayside_sim.plant.equipment.track_circuit import TrackCircuitPlan
from wayside_sim.plant.equipment.trap import TrapPlan
from wayside_sim.plant.equipment.treadle import TreadlePlan
from wayside_sim.plant.equipment.zone import ZonePlan
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.track import Direction, Stretch, Track, to_mm


class Site(NamedTuple):
    """Equipment at one place, and the way along its track that it faces."""

    kind: SymbolKind
    plan: EquipmentPlan
    track: Track
    at_m: float
    way: Direction = 1


class Span(NamedTuple):
    """Track between two places at which a zone ends or a trap stands."""

    track: Track
    low_m: float
    high_m: float
    zone: str | None


class Sites:
    """Where a layout's equipment is. Track circuits count as zones here."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self._graph = layout, layout.graph
        self.spots: list[Site] = []
        self.covers: dict[str, list[Stretch]] = {}  # of the equipment that is drawn as a band
        self.reaches = {plan.name: own for plan in layout.equipment if (own := reach_of(plan, layout.graph))}
        self._zones = self._lone_zones()
        for plan in layout.equipment:
            if plan.name not in self._zones and not isinstance(plan, DiamondPlan):
                self._place(plan)
        self.spans = list(self._spans())

    def marks(self) -> dict[Track, set[float]]:
        """The distances on each track at which something is drawn."""
        marks: defaultdict[Track, set[float]] = defaultdict(set)
        roads = (plan.covers for plan in self.layout.equipment if isinstance(plan, RoadPlan))
        for stretches in (*self._zones.values(), *self.covers.values(), *roads):
            for each in stretches:
                marks[self._graph.track_of(each)].update(self.ends_m(each))
        for site in self.spots:
            marks[site.track].add(site.at_m)
        return marks

    def ends_m(self, stretch: Stretch) -> tuple[float, float]:
        track = self._graph.track_of(stretch)
        low_m, high_m = (
            min(max(each, track.low_m), track.high_m) for each in (stretch.low_m, stretch.high_m)
        )
        return to_mm(low_m), to_mm(high_m)

    def _lone_zones(self) -> dict[str, list[Stretch]]:
        """Rails can show one zone, so those that overlap are bands. A zone goes before a track circuit."""
        plans = [plan for plan in self.layout.equipment if isinstance(plan, TrackCircuitPlan)]
        zones = {plan.name: [each for each in plan.covers if overlap(each, each)] for plan in plans}
        on_track: defaultdict[Track, list[tuple[TrackCircuitPlan, Stretch]]] = defaultdict(list)
        for plan in plans:
            for each in zones[plan.name]:
                on_track[self._graph.track_of(each)].append((plan, each))
        for own in on_track.values():
            for (one, its), (other, theirs) in combinations(own, 2):
                if one is not other and overlap(its, theirs):
                    for plan in [each for each in (one, other) if not isinstance(each, ZonePlan)] or [
                        one,
                        other,
                    ]:
                        zones[plan.name] = []
        return {name: covers for name, covers in zones.items() if covers}

    def _place(self, plan: EquipmentPlan) -> None:
        def stands(kind: SymbolKind, at: Stretch, way: Direction = 1) -> None:
            self.spots.append(
                Site(kind, plan, self._graph.track_of(at), to_mm(sum(self.ends_m(at)) / 2), way)
            )

        places = list(values_in(plan, Stretch))
        if isinstance(plan, SignalPlan):
            stands("shunt" if plan.shunt else "signal", plan.site, plan.way(self._graph))
        elif isinstance(plan, DistantPlan | TrapPlan):
            stands("trap" if isinstance(plan, TrapPlan) else "distant", plan.site, plan.way(self._graph))
        elif isinstance(plan, RoadPlan):
            for each in places:
                stands("road", each)
        elif covers := [each for each in places if overlap(each, each)]:
            self.covers[plan.name] = covers
        elif places:
            stands("treadle" if isinstance(plan, TreadlePlan) else "spot", places[0])

    def _spans(self) -> Iterator[Span]:
        covered: defaultdict[Track, list[tuple[str, float, float]]] = defaultdict(list)
        for name, covers in self._zones.items():
            for each in covers:
                covered[self._graph.track_of(each)].append((name, *self.ends_m(each)))
        traps = [site for site in self.spots if site.kind == "trap"]
        for track in self._graph.tracks.values():
            cuts = {
                to_mm(track.low_m),
                to_mm(track.high_m),
                *(at for own in covered[track] for at in own[1:]),
            }
            cuts.update(site.at_m for site in traps if site.track is track)
            for low_m, high_m in pairwise(sorted(cuts)):
                zones = (name for name, from_m, to_m in covered[track] if from_m <= low_m < to_m)
                yield Span(track, low_m, high_m, next(zones, None))
