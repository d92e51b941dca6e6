"""The tracks, cut wherever a zone ends or a trap stands, and which cut piece leads on to which."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeVar

from wayside.files.diagnostics import Place, Report
from wayside.rail.plan import codes
from wayside.rail.plan.model import POSITIONS, Lie, Piece
from wayside_sim.plant.equipment.buffer import BufferPlan
from wayside_sim.plant.equipment.plan import EquipmentPlan
from wayside_sim.plant.equipment.switch import SwitchPlan
from wayside_sim.plant.equipment.trap import TrapPlan
from wayside_sim.plant.equipment.zone import ZonePlan
from wayside_sim.plant.layout import Layout
from wayside_sim.plant.track import BOTH_WAYS, Direction, Stretch, Track, opposite, to_mm

E = TypeVar("E", bound=EquipmentPlan)
Cut = str | tuple[str, float]  # a node, or a track and a distance within it


def entries(layout: Layout, kind: type[E]) -> list[E]:
    """The layout's equipment of one kind."""
    return [each for each in layout.equipment if isinstance(each, kind)]


def metres(value: float) -> str:
    """As a layout writes it."""
    return f"{value:.3f}".rstrip("0").rstrip(".") + "m"


def cut_at(track: Track, at_m: float) -> Cut:
    ends = (track.node(way) for way in BOTH_WAYS if to_mm(track.end_m(way)) == to_mm(at_m))
    return next(ends, (track.name, to_mm(at_m)))


@dataclass(frozen=True, eq=False)
class Span:
    """Track between two cuts."""

    track: Track
    low_m: float
    high_m: float
    zone: str | None

    def __str__(self) -> str:
        return f"{self.track.name} {metres(self.low_m)} to {metres(self.high_m)}"


class Run(NamedTuple):
    """A span, and a direction along it."""

    span: Span
    way: Direction

    @property
    def piece(self) -> Piece:
        ends_m = (self.span.low_m, self.span.high_m)[:: self.way]
        return Piece(self.span.track.name, *ends_m)

    @property
    def end(self) -> Cut:
        return cut_at(self.span.track, self.piece.to_m)

    @property
    def back(self) -> "Run":
        return Run(self.span, opposite(self.way))


class Step(NamedTuple):
    """How a run goes on over a cut. With no `run`, a trap throws the train off."""

    run: Run | None
    trailing: tuple[Lie, ...] = ()
    facing: tuple[Lie, ...] = ()


class Spans:
    """All the spans of a layout. It reports zones that overlap, and junctions that cannot be."""

    def __init__(self, layout: Layout, report: Report) -> None:
        self.layout, self.graph = layout, layout.graph
        self.buffers = {each.node.casefold(): each.name for each in entries(layout, BufferPlan)}
        self.node_names = {
            node.casefold(): node
            for track in reversed(layout.tracks.values())
            for node in (track.high_node, track.low_node)
        }
        self.legs: dict[tuple[Cut, Track, int], Lie] = {}  # with the way that runs up to the switch
        for switch in entries(layout, SwitchPlan):
            for leg, position in zip(self.graph.legs(switch.shape()) or (), POSITIONS, strict=False):
                self.legs[switch.node.casefold(), leg.track, -leg.direction] = Lie(switch.name, position)
        self.traps: dict[Cut, tuple[str, Direction]] = {}
        for trap in entries(layout, TrapPlan):
            track = self.graph.track_of(trap.site)
            cut, way = cut_at(track, trap.site.low_m), self.direction(trap.site, trap.toward)
            if way and not isinstance(cut, str):
                self.traps.setdefault(cut, (trap.name, way))
        self.on_track = dict(self._cut_tracks(report))
        self.arriving: defaultdict[Cut, list[Run]] = defaultdict(list)
        for span in self:
            for way in BOTH_WAYS:
                self.arriving[Run(span, way).end].append(Run(span, way))
        self._steps = {run: self._steps_after(run) for runs in self.arriving.values() for run in runs}
        self._check_nodes(report)

    def __iter__(self) -> Iterator[Span]:
        return (span for spans in self.on_track.values() for span in spans)

    def steps(self, run: Run) -> list[Step]:
        return self._steps[run]

    def leg_at(self, run: Run) -> tuple[Lie, ...]:
        """The lie that a run needs, if it ends at a switch by one of its legs."""
        lie = self.legs.get((run.end, run.span.track, run.way))
        return (lie,) if lie else ()

    def legs_of(self, switch: SwitchPlan) -> list[Run]:
        """The first run on each leg, away from the toe."""
        runs = self.arriving.get(switch.node.casefold(), [])
        return [run.back for run in runs if any(lie.switch == switch.name for lie in self.leg_at(run))]

    def direction(self, site: Stretch, toward: str) -> Direction | None:
        """The way along its track that a signal or a trap faces. None is an error that the reader reports."""
        ways = self.graph.directions_to(self.graph.track_of(site), toward)
        return ways[0] if len(ways) == 1 else None

    def place_of(self, track: Track) -> Place:
        return self.layout.tracks.places[track.name]

    def _cut_tracks(self, report: Report) -> Iterator[tuple[Track, list[Span]]]:
        covers: defaultdict[Track, list[tuple[ZonePlan, Stretch]]] = defaultdict(list)
        for zone in entries(self.layout, ZonePlan):
            for each in zone.covers:
                covers[self.graph.track_of(each)].append((zone, each))
            if not any(to_mm(each.low_m) < to_mm(each.high_m) for each in zone.covers):
                report.add(codes.UNCOVERED, zone.place, f"{zone.name} covers no track", "Give it a length.")
        for track in self.graph.tracks.values():
            marks = {track.low_m, track.high_m}
            marks |= {at_m for _, each in covers[track] for at_m in (each.low_m, each.high_m)}
            marks |= {cut[1] for cut in self.traps if cut[0] == track.name and isinstance(cut[1], float)}
            cuts = sorted(set(map(to_mm, marks)))
            yield track, _share_out(track, cuts, covers[track], report)

    def _steps_after(self, run: Run) -> list[Step]:
        cut = run.end
        others = [each.back for each in self.arriving[cut] if each != run]
        if cut in self.traps:
            trap, way = self.traps[cut]
            by, off = (Lie(trap, "reverse"),), (Lie(trap, "normal"),)
            if way == run.way:
                return [Step(None, facing=off), Step(others[0], facing=by)]
            return [Step(others[0], trailing=by)]
        own = self.legs.get((cut, run.span.track, run.way))
        onward = [(each, self.legs.get((cut, each.span.track, -each.way))) for each in others]
        onward = [(each, lie) for each, lie in onward if not (own and lie and lie.switch == own.switch)]
        trailing = (own,) if own else ()
        if len(onward) == 1 and not onward[0][1]:
            return [Step(onward[0][0], trailing)]
        chosen = sorted((lie, index) for index, (_, lie) in enumerate(onward) if lie)
        if len(onward) == len(chosen) == 2 and chosen[0][0].switch == chosen[1][0].switch:
            return [Step(onward[index][0], trailing, (lie,)) for lie, index in chosen]
        return []

    def _check_nodes(self, report: Report) -> None:
        """The reader checks the nodes of format 2, but lets format 1 be simulated with these faults."""
        if self.layout.format > 1:
            return
        for cut, runs in self.arriving.items():
            if isinstance(cut, str) and len(runs) > 1:
                node, place = self.node_names[cut], self.place_of(runs[-1].span.track)
                if not all(map(self.steps, runs)):
                    message = f"{len(runs)} tracks meet at {node}, and no switch chooses between them"
                    report.add(codes.JUNCTION, place, message)
                elif any(step.run and step.run.way != run.way for run in runs for step in self.steps(run)):
                    message = f"tracks meet head to head at {node}, which format 1 does not join"
                    report.add(codes.JUNCTION, place, message)


def _share_out(
    track: Track, cuts: list[float], covers: list[tuple[ZonePlan, Stretch]], report: Report
) -> list[Span]:
    """Gives each span to the first zone that covers it."""
    index = {at_m: number for number, at_m in enumerate(cuts)}
    owners: list[ZonePlan | None] = [None] * (len(cuts) - 1)
    for zone, stretch in covers:
        shared: dict[str, tuple[ZonePlan, float, float]] = {}
        for number in range(index[to_mm(stretch.low_m)], index[to_mm(stretch.high_m)]):
            owner = owners[number] = owners[number] or zone
            if owner is not zone:
                low_m = shared[owner.name][1] if owner.name in shared else cuts[number]
                shared[owner.name] = owner, low_m, cuts[number + 1]
        for owner, low_m, high_m in shared.values():
            where = Span(track, low_m, high_m, None)
            message = f"{zone.name} covers {where}, and so does {owner.name} on line {owner.place.line}"
            report.add(codes.ZONES_OVERLAP, stretch.place, message)
    return [
        Span(track, low_m, high_m, owner.name if owner else None)
        for (low_m, high_m), owner in zip(pairwise(cuts), owners, strict=True)
    ]
