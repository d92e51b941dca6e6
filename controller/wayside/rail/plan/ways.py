"""Finds the ways through each zone, and what lies on or foul of each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from wayside.files.diagnostics import Report
from wayside.rail.plan import codes
from wayside.rail.plan.model import Foul, Joint, Lie, Piece, Way
from wayside.rail.plan.spans import Cut, Run, Spans, Step, entries
from wayside_sim.plant.equipment.diamond import DiamondPlan
from wayside_sim.plant.equipment.road import RoadPlan
from wayside_sim.plant.equipment.switch import SwitchPlan
from wayside_sim.plant.track import Stretch, to_mm

MAX_WAYS = 500  # through one zone


def find_ways(spans: Spans, joints: Mapping[Cut, Joint], report: Report) -> list[Way]:
    """Raises Refused past MAX_WAYS."""
    by_zone: defaultdict[str, list[Way]] = defaultdict(list)
    for cut, joint in joints.items():
        for run in spans.arriving[cut]:
            if not (zone := run.span.zone):
                continue
            place = spans.layout.plans[zone.casefold()].place
            for count, way in enumerate(_ways_from(spans, joints, joint, run.back)):
                if way:
                    by_zone[zone].append(way)
                else:
                    report.add(codes.LOOP_IN_ZONE, place, f"a train can run round a loop within {zone}")
                if max(count, len(by_zone[zone])) > MAX_WAYS:
                    message = f"there are more than {MAX_WAYS} ways through {zone}"
                    raise report.refuse(codes.TOO_LARGE, place, message)
    for zone in {span.zone for span in spans if span.zone and not by_zone[span.zone]}:
        place = spans.layout.plans[zone.casefold()].place
        report.add(codes.LOOP_IN_ZONE, place, f"a train can run round a loop within {zone}")
    return _with_surroundings(spans, [way for ways in by_zone.values() for way in ways])


class _Walk(NamedTuple):
    """A way as far as it has been followed."""

    runs: tuple[Run, ...] = ()
    lies: tuple[Lie, ...] = ()
    lies_m: tuple[float, ...] = ()
    facing: frozenset[str] = frozenset()
    length_m: float = 0.0

    def then(self, step: Step) -> "_Walk | None":
        """None if it comes back to a switch that it has passed."""
        more = step.trailing + step.facing
        if any(lie in self.lies or lie.other in self.lies for lie in more):
            return None
        return _Walk(
            (*self.runs, step.run) if step.run else self.runs,
            self.lies + more,
            self.lies_m + (self.length_m,) * len(more),
            self.facing | {lie.switch for lie in step.facing},
            to_mm(self.length_m + (step.run.piece.length_m if step.run else 0)),
        )

    def way(self, spans: Spans, entry: str, end: str) -> Way:
        usual_m_s = spans.layout.practice.speed_m_s or 0.0
        speed_m_s = max(run.span.track.speed_m_s or usual_m_s for run in self.runs)
        zone, pieces = self.runs[0].span.zone or "", tuple(run.piece for run in self.runs)
        return Way(
            zone, entry, end, self.lies, self.facing, pieces, self.length_m, speed_m_s, lies_m=self.lies_m
        )


def _ways_from(spans: Spans, joints: Mapping[Cut, Joint], entry: Joint, first: Run) -> Iterator[Way | None]:
    """None stands for a loop. A switch at the very joint belongs to the zone that has its legs."""
    pending = [(_Walk(), Step(first, facing=spans.leg_at(first.back)))]
    while pending:
        behind, step = pending.pop()
        if not (walk := behind.then(step)):
            yield None
        elif not step.run:
            yield walk.way(spans, entry.name, step.facing[0].switch)
        elif step.run.end in joints:
            walk = walk.then(Step(None, trailing=spans.leg_at(step.run)))
            yield walk.way(spans, entry.name, joints[step.run.end].name) if walk else None
        else:
            pending += [(walk, each) for each in reversed(spans.steps(step.run))]


def ground_of(spans: Spans, stretch: Stretch) -> Piece:
    return Piece(spans.graph.track_of(stretch).name, to_mm(stretch.low_m), to_mm(stretch.high_m))


def _near_switch(spans: Spans, switch: SwitchPlan) -> list[list[Piece]]:
    """For each leg, the track on which a train fouls the other, if the layout states a clearance."""
    sides = []
    for leg in spans.legs_of(switch):
        side, pending, seen = [], [(leg, switch.clearance_m)], set()
        while pending:
            run, left_m = pending.pop()
            if left_m > 0 and run not in seen:
                seen.add(run)
                track, from_m, _ = run.piece
                side.append(Piece(track, from_m, to_mm(from_m + run.way * min(left_m, run.piece.length_m))))
                pending += [(step.run, left_m - run.piece.length_m) for step in spans.steps(run) if step.run]
        sides.append(side)
    return sides


def _with_surroundings(spans: Spans, ways: list[Way]) -> list[Way]:
    by_track: defaultdict[str, dict[Way, None]] = defaultdict(dict)
    for way in ways:
        for piece in way.pieces:
            by_track[piece.track][way] = None

    def ways_on(ground: Piece) -> dict[Way, float]:
        return {way: at_m for way in by_track[ground.track] if (at_m := way.distance_to(ground)) is not None}

    diamonds: defaultdict[Way, dict[str, None]] = defaultdict(dict)
    roads: defaultdict[Way, dict[str, float]] = defaultdict(dict)
    fouls: defaultdict[Way, list[Foul]] = defaultdict(list)
    shared = {each.name: _near_switch(spans, each) for each in entries(spans.layout, SwitchPlan)}
    for diamond in entries(spans.layout, DiamondPlan):
        shared[diamond.name] = [[ground_of(spans, each)] for each in diamond.covers]
        for way in (way for (ground,) in shared[diamond.name] for way in ways_on(ground)):
            diamonds[way][diamond.name] = None
    for name, grounds in shared.items():
        if len(grounds) == 2:
            sides = [dict.fromkeys(way for ground in side for way in ways_on(ground)) for side in grounds]
            for own, across in (sides, sides[::-1]):
                found = list(_fouls(name, across))
                for way in own:
                    fouls[way] += [foul for foul in found if foul.zone != way.zone]
    for road in entries(spans.layout, RoadPlan):
        for stretch in road.covers:
            for way, at_m in ways_on(ground_of(spans, stretch)).items():
                roads[way][road.name] = min(at_m, roads[way].get(road.name, at_m))
    return [
        replace(
            way, diamonds=tuple(diamonds[way]), roads=tuple(roads[way].items()), fouled_by=tuple(fouls[way])
        )
        for way in ways
    ]


def _fouls(name: str, across: Iterable[Way]) -> Iterator[Foul]:
    """A zone is harmless while a switch lies against all its ways that come too near."""
    needed: dict[str, set[Lie]] = {}
    for way in across:
        lies = set(way.lies)
        needed[way.zone] = needed.get(way.zone, lies) & lies
    for zone, lies in needed.items():
        yield Foul(zone, name, tuple(sorted(lie.other for lie in lies)))
